<?xml version='1.0' encoding='utf-8'?>
<TS version="2.1" language="uk">
<context>
<name>Subdrain</name>
<message>
<source>"DEM minus depth" fits one straight grade to the ground under each feature. "Laid to grade" suits drains whose levels nobody knows. "Automatic" uses the design in the layer if there is one, and otherwise "DEM minus depth".</source>
<translation>«ЦМР мінус глибина» вписує в рельєф під кожним об’єктом один сталий похил. «Укладено з похилом» підходить для дрен із невідомими позначками. «Автоматично» бере проєкт із шару, якщо він там є, а інакше — «ЦМР мінус глибина».</translation>
</message>
<message>
<source>"The cheapest" tries both patterns, and keeps the one that costs less.</source>
<translation>Варіант «Найдешевша» перевіряє обидві схеми й залишає дешевшу.</translation>
</message>
<message>
<source>"{argument}" does not name a parameter. Write {name}=..., or see --help.</source>
<translation>«{argument}» не є назвою параметра. Напишіть {name}=... або див. --help.</translation>
</message>
<message>
<source>"{value}" in the field {field} is a nominal size that is not in the catalogue. Give the inner diameter.</source>
<translation>«{value}» у полі {field} — номінальний розмір, якого немає в каталозі. Задайте внутрішній діаметр.</translation>
</message>
<message>
<source>"{value}" in the field {field} is neither yes nor no.</source>
<translation>«{value}» у полі {field} — ні «так», ні «ні».</translation>
</message>
<message>
<source>"{value}" in the field {field} is not a number.</source>
<translation>«{value}» у полі {field} не є числом.</translation>
</message>
<message>
<source>"{value}" is a nominal size. Give the inner diameter.</source>
<translation>«{value}» — номінальний розмір. Задайте внутрішній діаметр.</translation>
</message>
<message>
<source>"{value}" is not a CRS. Give one such as EPSG:32635.</source>
<translation>«{value}» не є системою координат. Задайте, наприклад, EPSG:32635.</translation>
</message>
<message>
<source>"{value}" is not a choice. Give one of: {options}.</source>
<translation>Варіанта «{value}» немає. Укажіть один із таких: {options}.</translation>
</message>
<message>
<source>"{value}" is not a number. Correct it.</source>
<translation>«{value}» не є числом. Виправте це значення.</translation>
</message>
<message>
<source>1. Lay out</source>
<translation>1. Розмістити</translation>
</message>
<message>
<source>2. Design</source>
<translation>2. Запроєктувати</translation>
</message>
<message>
<source>3. Assess</source>
<translation>3. Оцінити</translation>
</message>
<message>
<source>4. Water table</source>
<translation>4. Ґрунтові води</translation>
</message>
<message>
<source>5. Report</source>
<translation>5. Звіт</translation>
</message>
<message>
<source>6. Stake out</source>
<translation>6. Винести в натуру</translation>
</message>
<message>
<source>A DEM is required. Choose a raster layer.</source>
<translation>Потрібна ЦМР. Виберіть растровий шар.</translation>
</message>
<message>
<source>A depth of about {value:.1f} m is not believable. Set GROUNDWATER_SCALE: 0.01 for centimetres, and a negative factor if down is negative.</source>
<translation>Глибина близько {value:.1f} м неправдоподібна. Задайте параметр GROUNDWATER_SCALE: 0,01 для сантиметрів і від’ємний множник, якщо глибини від’ємні.</translation>
</message>
<message>
<source>A design keeps its own outlets. For other drains, the outlets are found from the layout, the pipes and the ground.</source>
<translation>Проєкт зберігає власні гирла. Для інших дрен гирла визначаються за схемою, трубами та рельєфом.</translation>
</message>
<message>
<source>A diameter of {value:g} mm looks like metres, centimetres or inches. Set DIAMETER_UNIT.</source>
<translation>Діаметр {value:g} мм, схоже, задано в метрах, сантиметрах або дюймах. Задайте параметр DIAMETER_UNIT.</translation>
</message>
<message>
<source>A digital elevation model of the ground. It is needed unless all levels are given as elevations.</source>
<translation>Цифрова модель рельєфу (ЦМР). Вона потрібна, якщо не всі рівні задано позначками.</translation>
</message>
<message>
<source>A drain reaches it</source>
<translation>До неї доходить дрена</translation>
</message>
<message>
<source>A drain silts up where neither its flow nor its grade gives this velocity.</source>
<translation>Дрена замулюється там, де ні її витрата, ні похил не дають цієї швидкості.</translation>
</message>
<message>
<source>A drain upstream was skipped, so the flow here is too low.</source>
<translation>Дрену вище за течією пропущено, тому витрата тут занижена.</translation>
</message>
<message>
<source>A factor of 0 wipes out the raster. Give 1 to use its values as they are.</source>
<translation>Множник 0 обнуляє растр. Укажіть 1, щоб використати його значення без змін.</translation>
</message>
<message>
<source>A feature has no usable place on the map. Correct it, or delete it.</source>
<translation>Один з об’єктів не має придатного положення на карті. Виправте або видаліть його.</translation>
</message>
<message>
<source>A job that fails does not stop the others, and the summary says why it failed. Each result is written completely or not at all. A second run does only the jobs that are missing or have changed.</source>
<translation>Невдале завдання не зупиняє інших, а причину невдачі наведено у зведенні. Кожен результат записується повністю або не записується взагалі. Повторний запуск виконує лише ті завдання, що не мають результату або змінилися.</translation>
</message>
<message>
<source>A lateral has one size, and enters at or above its main's centre where the depth allows. The layer of problems shows what could not be mended.</source>
<translation>Дрена має один типорозмір і, де дозволяє глибина, входить у колектор на рівні його осі або вище. Шар проблем показує, чого не вдалося виправити.</translation>
</message>
<message>
<source>A level pipe of the optimal diameter may lose this share of the water table's head to friction.</source>
<translation>Горизонтальна труба оптимального діаметра може втратити на тертя таку частку напору ґрунтових вод.</translation>
</message>
<message>
<source>A loop is opened at {place}.</source>
<translation>Кільце розімкнено в точці {place}.</translation>
</message>
<message>
<source>A main lies off the DEM. Use a DEM that covers it.</source>
<translation>Один із колекторів лежить поза ЦМР. Візьміть ЦМР, що його покриває.</translation>
</message>
<message>
<source>A main to keep reaches neither OUTLETS nor DITCHES. Its outlet is taken to be at {place}.</source>
<translation>Збережений колектор не доходить ні до OUTLETS, ні до DITCHES. Його гирло прийнято в точці {place}.</translation>
</message>
<message>
<source>A narrow ditch drains less well than a wide one, as the flow must converge on it. Water that is drawn as a polygon has its own width.</source>
<translation>Вузький канал осушує гірше за широкий, бо потік мусить сходитися до нього. Водойма, намальована полігоном, має власну ширину.</translation>
</message>
<message>
<source>A short gap in a raster is bridged.</source>
<translation>Короткий пропуск у растрі заповнено.</translation>
</message>
<message>
<source>A solid pipe collects no water, so it is not tapered.</source>
<translation>Глуха труба не збирає води, тому змінний діаметр для неї не проєктується.</translation>
</message>
<message>
<source>A worker has another version of Subdrain. Install {version} on all of them.</source>
<translation>На робочому вузлі інша версія Subdrain. Установіть {version} на всіх вузлах.</translation>
</message>
<message>
<source>Above the ground</source>
<translation>Над землею</translation>
</message>
<message>
<source>Adverse grade</source>
<translation>Зворотний похил</translation>
</message>
<message>
<source>Air gets in</source>
<translation>Потрапляє повітря</translation>
</message>
<message>
<source>Air tube diameter</source>
<translation>Діаметр трубки для зриву вакууму</translation>
</message>
<message>
<source>All drains are assumed to lie {value} deep.</source>
<translation>Прийнято, що всі дрени лежать на глибині {value}.</translation>
</message>
<message>
<source>All else is at its default. A step's dialog can change that.</source>
<translation>Решта параметрів типові. Змінити їх можна в діалозі кроку.</translation>
</message>
<message>
<source>All features are faulty, and must be corrected. The first has this fault: {reason}</source>
<translation>Усі об'єкти мають помилки, і їх треба виправити. Помилка першого: {reason}</translation>
</message>
<message>
<source>All levels are shifted by {shift:+.3f} m to the site's benchmark.</source>
<translation>Усі позначки зміщено на {shift:+.3f} м до репера майданчика.</translation>
</message>
<message>
<source>All pipes are assumed to have an inner diameter of {value}.</source>
<translation>Прийнято, що всі труби мають внутрішній діаметр {value}.</translation>
</message>
<message>
<source>All the water of a main passes through the tip of a lateral at {place}. If two systems only touch there, give each its outlet: set Outlets (OUTLETS) or Ditches (DITCHES).</source>
<translation>Уся вода колектора проходить через кінець дрени в точці {place}. Якщо дві системи там лише торкаються, вкажіть гирло кожної: задайте параметр Гирла (OUTLETS) або Канали (DITCHES).</translation>
</message>
<message>
<source>An earlier run was interrupted while it replaced its outputs. These have now been replaced too: {paths}.</source>
<translation>Попередній запуск було перервано під час заміни його результатів. Тепер замінено й ці: {paths}.</translation>
</message>
<message>
<source>An earlier run was interrupted, and "{path}" is older than its other outputs. It cannot be replaced now ({reason}). Close it, and repeat that run.</source>
<translation>Попередній запуск було перервано, і файл «{path}» старіший за інші його результати. Зараз його неможливо замінити ({reason}). Закрийте його й повторіть той запуск.</translation>
</message>
<message>
<source>An earlier run was interrupted, and "{path}" may not match its other outputs. It has been changed since, so it is left as it is. Repeat that run.</source>
<translation>Попередній запуск було перервано, і файл «{path}» може не відповідати іншим його результатам. Відтоді файл було змінено, тому його залишено як є. Повторіть той запуск.</translation>
</message>
<message>
<source>An expression is evaluated only once, so it cannot read the features.</source>
<translation>Вираз обчислюється лише один раз, тому не може читати дані об’єктів.</translation>
</message>
<message>
<source>An inlet brings {litres:.3g} l/s at {place}.</source>
<translation>Водоприймальний колодязь додає {litres:.3g} л/с у точці {place}.</translation>
</message>
<message>
<source>An invert is many metres from the ground or from nearby inverts. Correct it.</source>
<translation>Позначка лотка на багато метрів відрізняється від поверхні землі або від сусідніх позначок лотка. Виправте її.</translation>
</message>
<message>
<source>An invert is missing, or is not a possible elevation.</source>
<translation>Позначки лотка немає, або вона неможлива.</translation>
</message>
<message>
<source>Another free end lies {value:.2f} m lower than the outlet at {place}.</source>
<translation>Інший вільний кінець лежить на {value:.2f} м нижче за гирло в точці {place}.</translation>
</message>
<message>
<source>Another layout would serve {first:.0%} of the land and not {chosen:.0%}, but its main misses the limits of cover and depth by {room:.2f} m. To allow it, raise MAX_DEPTH.</source>
<translation>Інша схема обслуговувала б {first:.0%} землі замість {chosen:.0%}, але її колектор виходить за межі засипки та глибини на {room:.2f} м. Щоб допустити її, збільште параметр MAX_DEPTH.</translation>
</message>
<message>
<source>Another program changed the file during this run.</source>
<translation>Під час цього запуску файл змінила інша програма.</translation>
</message>
<message>
<source>Another program has locked the file.</source>
<translation>Файл заблоковано іншою програмою.</translation>
</message>
<message>
<source>Area</source>
<translation>Площа</translation>
</message>
<message>
<source>As assessed</source>
<translation>За розрахунком</translation>
</message>
<message>
<source>As given</source>
<translation>Як задано</translation>
</message>
<message>
<source>Assess</source>
<translation>Оцінювання</translation>
</message>
<message>
<source>Assess a drainage network</source>
<translation>Оцінити дренажну мережу</translation>
</message>
<message>
<source>Assess and write back onto the layer</source>
<translation>Оцінити й записати в шар</translation>
</message>
<message>
<source>Assess many layouts</source>
<translation>Оцінити багато схем</translation>
</message>
<message>
<source>Assessed drains</source>
<translation>Оцінені дрени</translation>
</message>
<message>
<source>Assesses every row of a table of jobs, or every layout in a folder. Empty cells take the values of this dialog.</source>
<translation>Оцінює кожен рядок таблиці завдань або кожну схему в теці. Порожні комірки беруть значення з цього вікна.</translation>
</message>
<message>
<source>At the highest possible velocity the top end has no head, and drains nothing.</source>
<translation>За максимальної швидкості у витоку немає напору, і він нічого не осушує.</translation>
</message>
<message>
<source>At {rate:.3g} mm/day, {wet:.2f} of {area:.2f} ha are wet: the water table is less than {depth:.2f} m deep.</source>
<translation>За {rate:.3g} мм/добу перезволожено {wet:.2f} із {area:.2f} га: ґрунтові води стоять мілкіше за {depth:.2f} м.</translation>
</message>
<message>
<source>Automatic</source>
<translation>Автоматично</translation>
</message>
<message>
<source>Avoided</source>
<translation>Обійдено</translation>
</message>
<message>
<source>BARRIER_DEPTH is in metres even where heights are in feet, so it is read as {value:g} metres under the drains. To give feet from the ground, use SOIL_DEPTH.</source>
<translation>Параметр BARRIER_DEPTH задається в метрах, навіть якщо висоти задано у футах, тому його прочитано як {value:g} (у метрах під дренами). Щоб задати глибину у футах від поверхні землі, скористайтеся параметром SOIL_DEPTH.</translation>
</message>
<message>
<source>BARRIER_DEPTH is not used, because the depth of the soil is given everywhere, and takes its place. Give only one of them.</source>
<translation>Параметр BARRIER_DEPTH не використано, бо всюди задано потужність ґрунту, яка його замінює. Задайте лише одне з цих значень.</translation>
</message>
<message>
<source>BARRIER_DEPTH_FIELD is read as metres under the drains, even where heights are in feet. To give feet from the ground, use SOIL_DEPTH_FIELD.</source>
<translation>Значення BARRIER_DEPTH_FIELD читаються як метри під дренами, навіть якщо висоти задано у футах. Щоб задати глибину у футах від поверхні землі, скористайтеся параметром SOIL_DEPTH_FIELD.</translation>
</message>
<message>
<source>Backwater</source>
<translation>Підпір</translation>
</message>
<message>
<source>Balanced design</source>
<translation>Збалансований проєкт</translation>
</message>
<message>
<source>Bearing</source>
<translation>Азимут</translation>
</message>
<message>
<source>Before and after</source>
<translation>До і після</translation>
</message>
<message>
<source>Bill of quantities</source>
<translation>Відомість матеріалів</translation>
</message>
<message>
<source>Blue land is wet.</source>
<translation>Сині ділянки перезволожені.</translation>
</message>
<message>
<source>Blue land is wet. The red line is the section.</source>
<translation>Синім позначено перезволожені ділянки. Червона лінія — розріз.</translation>
</message>
<message>
<source>Breach of the cover or depth limit</source>
<translation>Порушення межі засипки або глибини</translation>
</message>
<message>
<source>CAD drawing</source>
<translation>Креслення для САПР</translation>
</message>
<message>
<source>CELL is over 0.4 times the spacing, so the cells miss the crest between the drains, and the wet area is unreliable. Use smaller cells.</source>
<translation>CELL перевищує 0,4 відстані між дренами, тож комірки не передають гребеня між дренами, і площа перезволоження ненадійна. Зменште комірки.</translation>
</message>
<message>
<source>CRS of the outlet's x and y</source>
<translation>Система координат гирла</translation>
</message>
<message>
<source>CRS of the site</source>
<translation>Система координат майданчика</translation>
</message>
<message>
<source>Calculating…</source>
<translation>Триває розрахунок…</translation>
</message>
<message>
<source>Catalogue size</source>
<translation>Типорозмір</translation>
</message>
<message>
<source>Catalogue steps</source>
<translation>Ступені за каталогом</translation>
</message>
<message>
<source>Catchment</source>
<translation>Водозбір</translation>
</message>
<message>
<source>Cause</source>
<translation>Причина</translation>
</message>
<message>
<source>Cell size</source>
<translation>Розмір комірки</translation>
</message>
<message>
<source>Centimetres</source>
<translation>Сантиметри</translation>
</message>
<message>
<source>Chainage from the upper end</source>
<translation>Відстань від верхнього кінця</translation>
</message>
<message>
<source>Check GROUNDWATER_KIND and GROUNDWATER_SCALE too.</source>
<translation>Перевірте також GROUNDWATER_KIND і GROUNDWATER_SCALE.</translation>
</message>
<message>
<source>Check K and the water table, or give DRAINAGE_RATE.</source>
<translation>Перевірте параметр K і рівень ґрунтових вод або задайте параметр DRAINAGE_RATE.</translation>
</message>
<message>
<source>Check and repair a layout</source>
<translation>Перевірити й виправити схему</translation>
</message>
<message>
<source>Check it for a typing error, and check its datum and HEIGHT_UNIT. If it is right, the land needs a lower or nearer outlet.</source>
<translation>Перевірте, чи немає в ньому описки, а також його систему висот і параметр HEIGHT_UNIT. Якщо воно правильне, ділянці потрібне нижче або ближче гирло.</translation>
</message>
<message>
<source>Check its Z and its size, and give a DEM that covers it.</source>
<translation>Перевірте її Z і розмір та задайте ЦМР, яка її покриває.</translation>
</message>
<message>
<source>Check that DRAINAGE_RATE is in mm/day.</source>
<translation>Перевірте, чи параметр DRAINAGE_RATE задано в мм/добу.</translation>
</message>
<message>
<source>Check that the DEM and the inverts have the same datum and unit. Heights from a GNSS receiver or a drone are often measured from the ellipsoid, and not from sea level.</source>
<translation>Перевірте, чи ЦМР і позначки лотка задано в одній системі висот і в однакових одиницях. Висоти з GNSS-приймача чи дрона часто відлічено від еліпсоїда, а не від рівня моря.</translation>
</message>
<message>
<source>Choose drains that have been graded and sized.</source>
<translation>Виберіть дрени, для яких уже призначено похили й підібрано діаметри.</translation>
</message>
<message>
<source>Choose the drains and recalculate first.</source>
<translation>Спершу виберіть дрени й перерахуйте.</translation>
</message>
<message>
<source>Choose the drains, a DEM, and a water table: a raster, or a design depth. Lines are joined and their outlets found for you. Read sd_status first, then sd_notes.</source>
<translation>Виберіть дрени, ЦМР і рівень ґрунтових вод: растр або розрахункову глибину. Лінії буде з’єднано, а гирла знайдено автоматично. Спершу читайте sd_status, потім sd_notes.</translation>
</message>
<message>
<source>Choose the drains, or lay out a field.</source>
<translation>Виберіть дрени або розмістіть дренаж на полі.</translation>
</message>
<message>
<source>Choose what the raster holds. If it holds depths, the DEM is needed too.</source>
<translation>Виберіть, що містить растр. Якщо це глибини, потрібна також ЦМР.</translation>
</message>
<message>
<source>Choose {package} in the OSGeo4W installer, or use QGIS's standalone installer, which has it. Then restart QGIS.</source>
<translation>Виберіть {package} в інсталяторі OSGeo4W або скористайтеся окремим інсталятором QGIS, який містить цю бібліотеку. Потім перезапустіть QGIS.</translation>
</message>
<message>
<source>Clearance</source>
<translation>Відступ</translation>
</message>
<message>
<source>Click on a free end of a drain.</source>
<translation>Клацніть на вільному кінці дрени.</translation>
</message>
<message>
<source>Closed hollows</source>
<translation>Замкнені западини</translation>
</message>
<message>
<source>Closed hollows collect {collected} {unit} of runoff. Of that, {spill} {unit} spill over and leave the land, and are the hollows' part of the runoff in the balance.</source>
<translation>Замкнені западини збирають {collected} {unit} поверхневого стоку. З них {spill} {unit} переливаються й залишають ділянку; це частка западин у поверхневому стоці балансу.</translation>
</message>
<message>
<source>Colebrook–White</source>
<translation>Колбрук — Вайт</translation>
</message>
<message>
<source>Collision</source>
<translation>Зіткнення</translation>
</message>
<message>
<source>Colour shows the status, and width the flow.</source>
<translation>Колір показує стан, а товщина — витрату.</translation>
</message>
<message>
<source>Column diameter</source>
<translation>Діаметр колони</translation>
</message>
<message>
<source>Column diameter used</source>
<translation>Прийнятий діаметр колони</translation>
</message>
<message>
<source>Completed design steps</source>
<translation>Виконані етапи проєктування</translation>
</message>
<message>
<source>Conductivity in the soil map</source>
<translation>Коефіцієнт фільтрації на ґрунтовій карті</translation>
</message>
<message>
<source>Conductivity is rarely known better than within a factor of two.</source>
<translation>Коефіцієнт фільтрації рідко відомий точніше, ніж у межах двох разів.</translation>
</message>
<message>
<source>Correct the feature {name}: {reason}</source>
<translation>Виправте об’єкт {name}: {reason}</translation>
</message>
<message>
<source>Cost</source>
<translation>Вартість</translation>
</message>
<message>
<source>Cover is the depth of soil over the pipe's crown, in the height unit.</source>
<translation>Засипка — це товщина шару ґрунту над шелигою труби, в одиницях висоти.</translation>
</message>
<message>
<source>Crossing</source>
<translation>Перетин</translation>
</message>
<message>
<source>Crown</source>
<translation>Шелига</translation>
</message>
<message>
<source>Cut</source>
<translation>Виїмка</translation>
</message>
<message>
<source>Cut from ground to invert</source>
<translation>Глибина виїмки від поверхні до лотка</translation>
</message>
<message>
<source>DEM minus depth</source>
<translation>ЦМР мінус глибина</translation>
</message>
<message>
<source>DEM: Most inverts lie about {depth:.1f} m under the ground.</source>
<translation>DEM: Більшість позначок лотка лежить приблизно на {depth:.1f} м нижче за поверхню землі.</translation>
</message>
<message>
<source>DEM: Most inverts lie about {height:.1f} m above the ground.</source>
<translation>DEM: Більшість позначок лотка лежить приблизно на {height:.1f} м вище за поверхню землі.</translation>
</message>
<message>
<source>DEM: The ground has a step of {height:.1f} m at {place}. If that is a seam between tiles, or the edge of a crop, the depths of the pipes are wrong on one side of it. Use a DEM of the bare ground, from one survey.</source>
<translation>DEM: Поверхня землі має уступ заввишки {height:.1f} м у точці {place}. Якщо це шов між аркушами або край посіву, то з одного його боку глибини труб хибні. Використайте ЦМР відкритої поверхні землі з одного знімання.</translation>
</message>
<message>
<source>DEM: The ground slopes by {slope:.0%} along most drains, at about {level:.0f} m.</source>
<translation>DEM: Уздовж більшості дрен поверхня землі має похил {slope:.0%} на висоті близько {level:.0f} м.</translation>
</message>
<message>
<source>DEPTH is more than MAX_DEPTH, so the drains are laid less deep. Check HEIGHT_UNIT.</source>
<translation>Параметр DEPTH більший за параметр MAX_DEPTH, тому дрени закладено мілкіше. Перевірте параметр HEIGHT_UNIT.</translation>
</message>
<message>
<source>DITCH_LEVEL drains no land without the ditches. Choose DITCHES too.</source>
<translation>Без каналів DITCH_LEVEL нічого не осушує. Виберіть також DITCHES.</translation>
</message>
<message>
<source>Dask is not installed. Install Subdrain with its "cluster" extra.</source>
<translation>Dask не встановлено. Установіть Subdrain із доповненням «cluster».</translation>
</message>
<message>
<source>Days</source>
<translation>Доби</translation>
</message>
<message>
<source>Days to drain</source>
<translation>Тривалість осушення, доби</translation>
</message>
<message>
<source>Days to drain 50% of the land</source>
<translation>Тривалість осушення 50% площі, доби</translation>
</message>
<message>
<source>Days to drain 90% of the land</source>
<translation>Тривалість осушення 90% площі, доби</translation>
</message>
<message>
<source>Defect</source>
<translation>Дефект</translation>
</message>
<message>
<source>Defect in "{name}": {description}</source>
<translation>Дефект у «{name}»: {description}</translation>
</message>
<message>
<source>Defects</source>
<translation>Дефекти</translation>
</message>
<message>
<source>Defects in the design: {count}.</source>
<translation>Дефектів у проєкті: {count}.</translation>
</message>
<message>
<source>Depth below ground</source>
<translation>Глибина від поверхні</translation>
</message>
<message>
<source>Depth of standing water</source>
<translation>Глибина застійної води</translation>
</message>
<message>
<source>Depth of the impermeable layer below the drains</source>
<translation>Глибина водотриву під дренами</translation>
</message>
<message>
<source>Depth of the water table</source>
<translation>Глибина ґрунтових вод</translation>
</message>
<message>
<source>Depth of the water table at the edge</source>
<translation>Глибина ґрунтових вод на межі</translation>
</message>
<message>
<source>Depth under the spill level</source>
<translation>Глибина від рівня переливу</translation>
</message>
<message>
<source>Design</source>
<translation>Проєктування</translation>
</message>
<message>
<source>Design depth of the water table</source>
<translation>Розрахункова глибина ґрунтових вод</translation>
</message>
<message>
<source>Design drawn drains</source>
<translation>Запроєктувати накреслені дрени</translation>
</message>
<message>
<source>Design flow Q₀</source>
<translation>Розрахункова витрата Q₀</translation>
</message>
<message>
<source>Design flow per unit area</source>
<translation>Розрахункова витрата на одиницю площі</translation>
</message>
<message>
<source>Design tapered drains</source>
<translation>Спроєктувати дрени змінного діаметра</translation>
</message>
<message>
<source>Design the drains again, if need be with a flatter grade or another route.</source>
<translation>Запроєктуйте дрени знову, за потреби з меншим похилом або за іншою трасою.</translation>
</message>
<message>
<source>Design the drains again, if need be with a lower outlet or another route.</source>
<translation>Запроєктуйте дрени знову, за потреби з нижчим гирлом або за іншою трасою.</translation>
</message>
<message>
<source>Design the drains again.</source>
<translation>Запроєктуйте дрени знову.</translation>
</message>
<message>
<source>Designed drains</source>
<translation>Запроєктовані дрени</translation>
</message>
<message>
<source>Diameter</source>
<translation>Діаметр</translation>
</message>
<message>
<source>Diameter by the published formula</source>
<translation>Діаметр за опублікованою формулою</translation>
</message>
<message>
<source>Diameter unit</source>
<translation>Одиниця діаметра</translation>
</message>
<message>
<source>Diameter, head and velocity from the top of the drain.</source>
<translation>Діаметр, напір і швидкість від витоку дрени.</translation>
</message>
<message>
<source>Distance</source>
<translation>Відстань</translation>
</message>
<message>
<source>Distance between stations</source>
<translation>Відстань між пікетами</translation>
</message>
<message>
<source>Ditches</source>
<translation>Канали</translation>
</message>
<message>
<source>Ditches in the fields, or up to 10 m outside them, hold the water table at their own level.</source>
<translation>Канали в межах полів або до 10 м за ними утримують ґрунтові води на своєму рівні.</translation>
</message>
<message>
<source>Divide</source>
<translation>Вододіл</translation>
</message>
<message>
<source>Doubtful outlet</source>
<translation>Сумнівне гирло</translation>
</message>
<message>
<source>Drain depth</source>
<translation>Глибина дрен</translation>
</message>
<message>
<source>Drain number A</source>
<translation>Узагальнений параметр дрени A</translation>
</message>
<message>
<source>Drain spacing</source>
<translation>Відстань між дренами</translation>
</message>
<message>
<source>Drainable porosity</source>
<translation>Коефіцієнт водовіддачі</translation>
</message>
<message>
<source>Drainage rate</source>
<translation>Модуль дренажного стоку</translation>
</message>
<message>
<source>Drainage report: {name}</source>
<translation>Звіт про дренаж: {name}</translation>
</message>
<message>
<source>Drained area</source>
<translation>Осушувана площа</translation>
</message>
<message>
<source>Drains</source>
<translation>Дрени</translation>
</message>
<message>
<source>Drains without designed inverts: {count}. Grade the layer again to design them too.</source>
<translation>Дрен без проєктних позначок лотка: {count}. Призначте похили для шару ще раз, щоб запроєктувати і їх.</translation>
</message>
<message>
<source>Drains: {drains}. Networks: {networks}. Total flow: {flow:.3f} l/s.</source>
<translation>Дрен: {drains}. Мереж: {networks}. Загальна витрата: {flow:.3f} л/с.</translation>
</message>
<message>
<source>Draw the ditches as lines, or their water as polygons. A free end within 10 m of a ditch is its network's outlet, unless an outlet point marks another.</source>
<translation>Накресліть канали лініями або їхню водну поверхню полігонами. Вільний кінець у межах 10 м від каналу є гирлом своєї мережі, якщо точка гирла не вказує іншого.</translation>
</message>
<message>
<source>Drawn against the flow</source>
<translation>Накреслено проти течії</translation>
</message>
<message>
<source>Drop</source>
<translation>Заглиблення</translation>
</message>
<message>
<source>Dry</source>
<translation>Суха</translation>
</message>
<message>
<source>Duplicate</source>
<translation>Дублікат</translation>
</message>
<message>
<source>EPANET</source>
<translation>EPANET</translation>
</message>
<message>
<source>EPANET is for full pipes only, but {share:.1%} of this network runs part-full. Its flows will differ. Use SWMM.</source>
<translation>EPANET придатний лише для повних труб, а {share:.1%} цієї мережі заповнено частково. Його витрати відрізнятимуться. Скористайтеся SWMM.</translation>
</message>
<message>
<source>EPANET is for networks that run full.</source>
<translation>EPANET — для мереж, що працюють повним перерізом.</translation>
</message>
<message>
<source>Each closed hollow is a polygon with its depth and its catchment, and says whether a drain reaches it.</source>
<translation>Кожна замкнена западина — це полігон із її глибиною та водозбором, де зазначено, чи доходить до неї дрена.</translation>
</message>
<message>
<source>Each drain is calculated by itself, and is assumed to run full. The head at its lower end is measured from the crown of the inner diameter that you give, or from the outlet level.</source>
<translation>Кожну дрену розраховано окремо, за припущення, що вона працює повним перерізом. Напір у її нижньому кінці відлічується від шелиги труби заданого внутрішнього діаметра або від рівня води в гирлі.</translation>
</message>
<message>
<source>Each drain is designed on its own, running full in steady flow.</source>
<translation>Кожну дрену запроєктовано окремо, на роботу повним перерізом за усталеного руху.</translation>
</message>
<message>
<source>Each drain is split into catalogue sizes, with the velocity that each section really has.</source>
<translation>Кожну дрену поділено на ступені за типорозмірами каталогу, із фактичною швидкістю на кожному ступені.</translation>
</message>
<message>
<source>Each drain's inflow is from the closed form of Kravchuk, Kravchuk and Voznyi (2024), which can give much too little flow.</source>
<translation>Приплив до кожної дрени взято за формулою Кравчука, Кравчук і Возного (2024), яка може значно занижувати витрату.</translation>
</message>
<message>
<source>Each job writes one GeoPackage here.</source>
<translation>Кожне завдання записує сюди один файл GeoPackage.</translation>
</message>
<message>
<source>Each layout file in this folder is one job. Use it in place of the table.</source>
<translation>Кожен файл схеми в цій теці є окремим завданням. Використовуйте теку замість таблиці.</translation>
</message>
<message>
<source>Each point marks an outlet, and must lie within 10 m of a drain. It sets the flow direction of that network.</source>
<translation>Кожна точка позначає гирло й має лежати в межах 10 м від дрени. Вона визначає напрямок течії у своїй мережі.</translation>
</message>
<message>
<source>Each polygon gets its own drain spacing.</source>
<translation>Для кожного полігона визначається власна відстань між дренами.</translation>
</message>
<message>
<source>Each row is one assessment. The table needs a column "name", and its other columns are named after the parameters. Paths are relative to the table.</source>
<translation>Кожен рядок — це одне оцінювання. Таблиця повинна мати стовпець «name», а решта її стовпців мають назви параметрів. Шляхи задаються відносно таблиці.</translation>
</message>
<message>
<source>Each run is a 3D line that starts at its lower end. Its Z is the invert.</source>
<translation>Кожна траса — це тривимірна лінія, що починається від нижнього кінця. Її Z — позначка лотка.</translation>
</message>
<message>
<source>Each run is stationed from its lower end. Cut is from the ground to the invert. Points are numbered as in the point list, whose CRS is {crs}.</source>
<translation>Пікетаж кожної траси ведеться від її нижнього кінця. Виїмка — від поверхні землі до лотка. Номери точок ті самі, що в списку точок, система координат якого — {crs}.</translation>
</message>
<message>
<source>Each station is a point with its chainage, ground level, invert, cut and grade.</source>
<translation>Кожен пікет — це точка з відстанню вздовж траси, позначками землі й лотка, глибиною виїмки та похилом.</translation>
</message>
<message>
<source>Each wet area is a polygon that names its cause.</source>
<translation>Кожна перезволожена ділянка — це полігон із зазначенням причини перезволоження.</translation>
</message>
<message>
<source>East</source>
<translation>На схід</translation>
</message>
<message>
<source>Elevation</source>
<translation>Позначка</translation>
</message>
<message>
<source>End caps</source>
<translation>Заглушки</translation>
</message>
<message>
<source>End diameter</source>
<translation>Кінцевий діаметр</translation>
</message>
<message>
<source>Ends, bends, grade breaks, junctions and changes of size are staked too. In US customary units, the default is 100 ft.</source>
<translation>Кінці, повороти, переломи похилу, з'єднання та зміни розміру теж розбиваються. В американських одиницях типове значення — 100 футів.</translation>
</message>
<message>
<source>Enters too low</source>
<translation>Входить занизько</translation>
</message>
<message>
<source>Entry radius</source>
<translation>Водоприймальний радіус</translation>
</message>
<message>
<source>Equivalent depth</source>
<translation>Еквівалентна глибина</translation>
</message>
<message>
<source>Error: {text}</source>
<translation>Помилка: {text}</translation>
</message>
<message>
<source>European corrugated</source>
<translation>Європейські гофровані</translation>
</message>
<message>
<source>Every cell is multiplied by this factor. For example, -0.01 turns negative centimetres into positive metres.</source>
<translation>Значення кожної комірки множиться на це число. Наприклад, -0,01 перетворює від’ємні сантиметри на додатні метри.</translation>
</message>
<message>
<source>Every drain has an invert that is many metres from the ground. Correct them.</source>
<translation>У кожної дрени є позначка лотка, що на багато метрів відрізняється від поверхні землі. Виправте ці позначки.</translation>
</message>
<message>
<source>Every drain has its Φ, so the depth of the soil is not used.</source>
<translation>Для кожної дрени задано Φ, тому потужність ґрунту не використано.</translation>
</message>
<message>
<source>Every drain is dry. Check the water table, the depths and the outlet level.</source>
<translation>Усі дрени сухі. Перевірте рівень ґрунтових вод, глибини та рівень у гирлі.</translation>
</message>
<message>
<source>Every drain is faulty or lies partly off a raster. Use rasters that cover them.</source>
<translation>Усі дрени хибні або частково лежать поза растром. Візьміть растри, що їх покривають.</translation>
</message>
<message>
<source>Every pipe stays at least this far from the things to avoid.</source>
<translation>Кожна труба проходить щонайменше на такій відстані від перешкод.</translation>
</message>
<message>
<source>Every size in sd_d_mm is 80 mm, which an assessment with the defaults may have written over the design. Size the drains again.</source>
<translation>Усі розміри в sd_d_mm дорівнюють 80 мм: оцінка з типовими значеннями могла записати їх поверх проєкту. Підберіть діаметри ще раз.</translation>
</message>
<message>
<source>Example boundary</source>
<translation>Приклад: межа</translation>
</message>
<message>
<source>Example ditch</source>
<translation>Приклад: канал</translation>
</message>
<message>
<source>Example drains</source>
<translation>Приклад: дрени</translation>
</message>
<message>
<source>Example ground</source>
<translation>Приклад: рельєф</translation>
</message>
<message>
<source>Example water table</source>
<translation>Приклад: ґрунтові води</translation>
</message>
<message>
<source>Exit codes: 0 done, 1 the run failed, 2 wrong arguments, 3 some jobs failed, 130 cancelled.</source>
<translation>Коди завершення: 0 — готово, 1 — запуск не вдався, 2 — хибні аргументи, 3 — частина завдань не вдалася, 130 — скасовано.</translation>
</message>
<message>
<source>Export to SWMM or EPANET</source>
<translation>Експортувати до SWMM або EPANET</translation>
</message>
<message>
<source>Extend the polygons, fill their empty cells, or give your own value.</source>
<translation>Розширте полігони, заповніть їхні порожні комірки або задайте власне значення.</translation>
</message>
<message>
<source>Failed jobs</source>
<translation>Невдалі завдання</translation>
</message>
<message>
<source>Faster water can wash soil into the pipe.</source>
<translation>Швидша вода може вимивати ґрунт у трубу.</translation>
</message>
<message>
<source>Faulty</source>
<translation>Хибний об’єкт</translation>
</message>
<message>
<source>Feet</source>
<translation>Фути</translation>
</message>
<message>
<source>Field {field}: {reason}</source>
<translation>Поле {field}: {reason}</translation>
</message>
<message>
<source>Field {name}: {area:.2f} ha stay undrained. {reason}</source>
<translation>Поле {name}: {area:.2f} га лишаються неосушеними. {reason}</translation>
</message>
<message>
<source>Fields</source>
<translation>Поля</translation>
</message>
<message>
<source>File for SWMM or EPANET</source>
<translation>Файл для SWMM або EPANET</translation>
</message>
<message>
<source>Filling</source>
<translation>Наповнення</translation>
</message>
<message>
<source>Filling ratio h/D</source>
<translation>Ступінь наповнення h/D</translation>
</message>
<message>
<source>Filtration resistance Φ</source>
<translation>Фільтраційний опір Φ</translation>
</message>
<message>
<source>Find each network's outlet</source>
<translation>Знайти гирло кожної мережі</translation>
</message>
<message>
<source>Find the drain spacing</source>
<translation>Визначити відстань між дренами</translation>
</message>
<message>
<source>Find the water table</source>
<translation>Визначити рівень ґрунтових вод</translation>
</message>
<message>
<source>Fixed λ</source>
<translation>Сталий λ</translation>
</message>
<message>
<source>Flagged drains</source>
<translation>Дрени із зауваженнями</translation>
</message>
<message>
<source>Flow</source>
<translation>Витрата</translation>
</message>
<message>
<source>Flow and water level are solved together over each whole network, part-full or under pressure.</source>
<translation>Витрату й рівень води розраховано спільно для кожної мережі загалом, у безнапірному або напірному режимі.</translation>
</message>
<message>
<source>Flow as drawn</source>
<translation>Як накреслено</translation>
</message>
<message>
<source>Flow direction</source>
<translation>Напрямок течії</translation>
</message>
<message>
<source>Flow into each inlet</source>
<translation>Витрата в кожен водоприймальний колодязь</translation>
</message>
<message>
<source>Flush an intake line by impulse</source>
<translation>Імпульсно промити самопливну лінію</translation>
</message>
<message>
<source>Flushed lines</source>
<translation>Промиті лінії</translation>
</message>
<message>
<source>Folder of layouts</source>
<translation>Тека зі схемами</translation>
</message>
<message>
<source>Folder of results</source>
<translation>Тека результатів</translation>
</message>
<message>
<source>For each soil polygon, this finds the spacing at which drains remove the drainage rate while the water table stays at its design depth. It uses Hooghoudt's equation, for one or two soil layers.</source>
<translation>Алгоритм визначає для кожного ґрунтового полігона відстань між дренами, за якої вони забезпечують заданий модуль дренажного стоку, а ґрунтові води лишаються на розрахунковій глибині. Розрахунок ведеться за рівнянням Хугхаудта для одного або двох шарів ґрунту.</translation>
</message>
<message>
<source>Fork</source>
<translation>Розгалуження</translation>
</message>
<message>
<source>Format</source>
<translation>Формат</translation>
</message>
<message>
<source>Freeboard of the outlet</source>
<translation>Перевищення гирла над каналом</translation>
</message>
<message>
<source>Friction factor λ</source>
<translation>Коефіцієнт тертя λ</translation>
</message>
<message>
<source>Friction law</source>
<translation>Закон опору</translation>
</message>
<message>
<source>Friction number ζ</source>
<translation>Коефіцієнт опору ζ</translation>
</message>
<message>
<source>From {name} to the outlet</source>
<translation>Від {name} до гирла</translation>
</message>
<message>
<source>GROUNDWATER covers only {share:.0%} of a field's edge. No water is assumed to cross the rest of the edge.</source>
<translation>Растр GROUNDWATER покриває лише {share:.0%} межі поля. Прийнято, що через решту межі вода не проходить.</translation>
</message>
<message>
<source>GROUNDWATER dips by about {dip:.2f} m along the drains, so their flows come out far too low. It must be the level midway between drains, such as MIDWAY from "Find the water table".</source>
<translation>GROUNDWATER знижується вздовж дрен приблизно на {dip:.2f} м, тому їхні витрати дуже занижені. Потрібен рівень посередині між дренами, наприклад MIDWAY з алгоритму «Визначити рівень ґрунтових вод».</translation>
</message>
<message>
<source>Gap between the screen's bars</source>
<translation>Просвіт між стрижнями решітки</translation>
</message>
<message>
<source>Give Manning's n (0.015 if not set), Colebrook's k_s in mm (3 if not set), or λ (0.03 if not set).</source>
<translation>Задайте n Маннінга (0,015, якщо не задано), k_s Колбрука в мм (3, якщо не задано) або λ (0,03, якщо не задано).</translation>
</message>
<message>
<source>Give either this table or FOLDER, but not both.</source>
<translation>Задайте або цю таблицю, або параметр FOLDER, але не обидва разом.</translation>
</message>
<message>
<source>Give it a size from the catalogue. If none is large enough, add one or split the network.</source>
<translation>Задайте їй розмір із каталогу. Якщо жоден не достатній, додайте більший або поділіть мережу.</translation>
</message>
<message>
<source>Give it as an elevation, in the height unit.</source>
<translation>Задайте значення як позначку, в одиницях висоти.</translation>
</message>
<message>
<source>Give it as an elevation, in the height unit. If it is not set, the outlet discharges freely.</source>
<translation>Задайте значення як позначку, в одиницях висоти. Якщо його не задано, витікання з гирла вільне.</translation>
</message>
<message>
<source>Give it as an elevation, in the height unit. It applies to outlets that have no level of their own.</source>
<translation>Задайте значення як позначку, в одиницях висоти. Воно діє для гирл, що не мають власного рівня.</translation>
</message>
<message>
<source>Give it as fall per unit of length, so that 0.001 means 0.1%.</source>
<translation>Задайте значення як падіння на одиницю довжини: 0,001 означає 0,1%.</translation>
</message>
<message>
<source>Give it in the diameter unit. If it is not set, it is a tenth of the line's diameter.</source>
<translation>Задайте значення в одиницях діаметра. Якщо його не задано, береться десята частина діаметра лінії.</translation>
</message>
<message>
<source>Give it in the diameter unit. If it is not set, the recommended diameter is used.</source>
<translation>Задайте значення в одиницях діаметра. Якщо його не задано, береться рекомендований діаметр.</translation>
</message>
<message>
<source>Give it in the diameter unit. If it is not set, the smallest size in the catalogue may be used.</source>
<translation>Задайте значення в одиницях діаметра. Якщо його не задано, допускається найменший типорозмір каталогу.</translation>
</message>
<message>
<source>Give the clear width between two bars.</source>
<translation>Задайте ширину просвіту між двома стрижнями.</translation>
</message>
<message>
<source>Give the inside diameter of the pipe, in the diameter unit.</source>
<translation>Задайте внутрішній діаметр труби в одиницях діаметра.</translation>
</message>
<message>
<source>Give this for a soil of two layers. If it is not set, the conductivity is the same as above the drains.</source>
<translation>Задайте це значення для двошарового ґрунту. Якщо його не задано, коефіцієнт фільтрації такий самий, як над дренами.</translation>
</message>
<message>
<source>Give {number} or {field}.</source>
<translation>Задайте параметр {number} або {field}.</translation>
</message>
<message>
<source>Grade</source>
<translation>Похил</translation>
</message>
<message>
<source>Grade ahead (%)</source>
<translation>Похил далі (%)</translation>
</message>
<message>
<source>Grade breaks</source>
<translation>Переломи похилу</translation>
</message>
<message>
<source>Grade the drains</source>
<translation>Призначити похили дрен</translation>
</message>
<message>
<source>Graded drains</source>
<translation>Дрени з похилами</translation>
</message>
<message>
<source>Graded drains keep their inverts. The result is assessed again, and has the same fields as an assessment.</source>
<translation>Дрени з призначеними похилами зберігають позначки лотка. Результат оцінюється повторно й має ті самі поля, що й оцінка.</translation>
</message>
<message>
<source>Graded line</source>
<translation>Лінія з похилами</translation>
</message>
<message>
<source>Grain size</source>
<translation>Розмір частинок</translation>
</message>
<message>
<source>Ground</source>
<translation>Поверхня землі</translation>
</message>
<message>
<source>Ground elevation</source>
<translation>Рельєф</translation>
</message>
<message>
<source>Ground level</source>
<translation>Позначка землі</translation>
</message>
<message>
<source>Half</source>
<translation>Удвічі менший</translation>
</message>
<message>
<source>Head</source>
<translation>Напір</translation>
</message>
<message>
<source>Head at the lower end z_k</source>
<translation>Напір у нижньому кінці z_k</translation>
</message>
<message>
<source>Head at the top z_n</source>
<translation>Напір у витоку z_n</translation>
</message>
<message>
<source>Height unit</source>
<translation>Одиниця висоти</translation>
</message>
<message>
<source>Height unit and diameter unit</source>
<translation>Одиниця висот і одиниця діаметрів</translation>
</message>
<message>
<source>Help</source>
<translation>Довідка</translation>
</message>
<message>
<source>Herringbone</source>
<translation>Ялинка</translation>
</message>
<message>
<source>Hollow with a drain</source>
<translation>Западина з дреною</translation>
</message>
<message>
<source>Hollow without a drain</source>
<translation>Западина без дрени</translation>
</message>
<message>
<source>Hollows</source>
<translation>Западини</translation>
</message>
<message>
<source>Hooghoudt's equation gives a spacing of {value:.1f} m.</source>
<translation>За рівнянням Хугхаудта відстань між дренами становить {value:.1f} м.</translation>
</message>
<message>
<source>INPUT: The cell is empty. Name a layout in this row, or in the dialog.</source>
<translation>INPUT: Комірка порожня. Укажіть схему в цьому рядку або в діалозі.</translation>
</message>
<message>
<source>INVERT_SOURCE overrides the designed inverts. Set it to "Automatic" to keep them.</source>
<translation>INVERT_SOURCE замінює проєктні позначки лотка. Щоб зберегти їх, установіть «Автоматично».</translation>
</message>
<message>
<source>If it is in another unit, set DIAMETER_UNIT.</source>
<translation>Якщо це інша одиниця, задайте DIAMETER_UNIT.</translation>
</message>
<message>
<source>If it is in another unit, write that unit after it, or set K_UNIT.</source>
<translation>Якщо значення в інших одиницях, допишіть їх після числа або задайте параметр K_UNIT.</translation>
</message>
<message>
<source>If it is in centimetres, multiply it by 0.01 in the raster calculator.</source>
<translation>Якщо растр у сантиметрах, помножте його на 0,01 у калькуляторі растрів.</translation>
</message>
<message>
<source>If it is not set, a cell is a fifth of the drain spacing.</source>
<translation>Якщо значення не задано, розмір комірки дорівнює п’ятій частині відстані між дренами.</translation>
</message>
<message>
<source>If it is not set, each drain gets the highest velocity that its soil and head allow.</source>
<translation>Якщо значення не задано, для кожної дрени береться найбільша швидкість, яку дозволяють її ґрунт і напір.</translation>
</message>
<message>
<source>If it is not set, it is calculated from the soil by Hooghoudt's equation.</source>
<translation>Якщо значення не задано, воно обчислюється з властивостей ґрунту за рівнянням Хугхаудта.</translation>
</message>
<message>
<source>If it is not set, it is measured on the map as the distance to parallel drains within 100 m.</source>
<translation>Якщо значення не задано, воно вимірюється на карті як відстань до паралельних дрен у межах 100 м.</translation>
</message>
<message>
<source>If it is not set, no water crosses the edge of the fields.</source>
<translation>Якщо значення не задано, вода не перетинає межі полів.</translation>
</message>
<message>
<source>If it is not set, the CRS of the drains is used.</source>
<translation>Якщо її не задано, використовується система координат дрен.</translation>
</message>
<message>
<source>If it is set, the minimum velocity is the one that carries grains of this size.</source>
<translation>Якщо значення задано, мінімальною вважається швидкість, за якої потік переносить частинки такого розміру.</translation>
</message>
<message>
<source>If the layer is being edited, the change is one undo step and is left for you to save. Otherwise it is saved at once.</source>
<translation>Якщо шар редагується, зміна становить один крок скасування, і зберегти її маєте ви самі. Інакше вона зберігається одразу.</translation>
</message>
<message>
<source>If they are depths, use DEPTH_FIELD.</source>
<translation>Якщо це глибини, використайте параметр DEPTH_FIELD.</translation>
</message>
<message>
<source>Impulse flushing: {name}</source>
<translation>Імпульсне промивання: {name}</translation>
</message>
<message>
<source>In line {line}, "{value}" could mean two numbers. Leave out thousands separators, and use one decimal mark.</source>
<translation>У рядку {line} значення «{value}» може означати два різні числа. Приберіть розділювачі тисяч і вживайте один десятковий знак.</translation>
</message>
<message>
<source>Inches</source>
<translation>Дюйми</translation>
</message>
<message>
<source>Inflow along the drain</source>
<translation>Приплив уздовж дрени</translation>
</message>
<message>
<source>Inflow is the drainage rate times the area that each drain serves. No land is counted twice.</source>
<translation>Приплив дорівнює модулю дренажного стоку, помноженому на площу, яку обслуговує кожна дрена. Жодна ділянка не враховується двічі.</translation>
</message>
<message>
<source>Inflow per metre is k·z/Φ, where z is the head of the water table over the water in the pipe. Unless given, Φ is from Hooghoudt's equation.</source>
<translation>Приплив на метр дорівнює k·z/Φ, де z — напір ґрунтових вод над водою в трубі. Якщо Φ не задано, його взято з рівняння Хугхаудта.</translation>
</message>
<message>
<source>Inlet</source>
<translation>Водоприймальний колодязь</translation>
</message>
<message>
<source>Inlets</source>
<translation>Водоприймальні колодязі</translation>
</message>
<message>
<source>Inner diameter</source>
<translation>Внутрішній діаметр</translation>
</message>
<message>
<source>Input</source>
<translation>Вхідні дані</translation>
</message>
<message>
<source>Input feature</source>
<translation>Вхідний об’єкт</translation>
</message>
<message>
<source>Inputs</source>
<translation>Вихідні дані розрахунку</translation>
</message>
<message>
<source>Install it (on Debian or Ubuntu, "sudo apt install {package}"), remove any copy that pip has installed, and restart QGIS.</source>
<translation>Установіть бібліотеку (у Debian чи Ubuntu — «sudo apt install {package}»), видаліть її копію, встановлену через pip, якщо така є, і перезапустіть QGIS.</translation>
</message>
<message>
<source>Installed against optimal diameter</source>
<translation>Укладений діаметр відносно оптимального</translation>
</message>
<message>
<source>Intake lines</source>
<translation>Самопливні лінії</translation>
</message>
<message>
<source>Invert</source>
<translation>Лоток</translation>
</message>
<message>
<source>Invert at the first vertex</source>
<translation>Лоток у першій вершині</translation>
</message>
<message>
<source>Invert at the last vertex</source>
<translation>Лоток в останній вершині</translation>
</message>
<message>
<source>Invert fields are chosen but would not be used. Choose "Fields" to use them.</source>
<translation>Поля позначок лотка вибрано, але їх не буде використано. Щоб використати їх, виберіть «Поля».</translation>
</message>
<message>
<source>Inverts must be elevations, in the datum of the rasters and in HEIGHT_UNIT.</source>
<translation>Лоток треба задавати позначками в системі висот растрів і в одиницях, які визначає параметр HEIGHT_UNIT.</translation>
</message>
<message>
<source>It applies to attribute fields and rasters that do not state a unit themselves. A number that you type is in m/day, unless you write its unit after it.</source>
<translation>Стосується полів атрибутів і растрів, які самі не вказують одиниці. Введене число вважається заданим у м/добу, якщо після нього не дописано одиницю.</translation>
</message>
<message>
<source>It carries only {value:.0%} of its design flow, as the water level in the pipes reduces the inflow.</source>
<translation>Дрена пропускає лише {value:.0%} розрахункової витрати, бо рівень води в трубах зменшує приплив.</translation>
</message>
<message>
<source>It crosses a line at {place} without joining it.</source>
<translation>Перетинає лінію в точці {place}, не з’єднуючись із нею.</translation>
</message>
<message>
<source>It drains through a skipped drain, which may hold water back.</source>
<translation>Стікає через пропущену дрену, яка може підпирати воду.</translation>
</message>
<message>
<source>It ends at {place}, where there is no pipe and no outlet.</source>
<translation>Вона закінчується в точці {place}, де немає ні труби, ні гирла.</translation>
</message>
<message>
<source>It enters {value:.2f} m below the next pipe at {place}.</source>
<translation>Входить на {value:.2f} м нижче за наступну трубу в точці {place}.</translation>
</message>
<message>
<source>It flows into a narrower pipe ({mm:.0f} mm) at {place}.</source>
<translation>Впадає у вужчу трубу ({mm:.0f} мм) у точці {place}.</translation>
</message>
<message>
<source>It has a coordinate that is not a place on the map.</source>
<translation>Має координату, якій не відповідає жодне місце на карті.</translation>
</message>
<message>
<source>It has no area, so its soil cannot be found in SOILS.</source>
<translation>Об’єкт не має площі, тому його ґрунт неможливо знайти в шарі SOILS.</translation>
</message>
<message>
<source>It has no area.</source>
<translation>Не має площі.</translation>
</message>
<message>
<source>It has no designed inverts, so it lies at the drain depth under the DEM.</source>
<translation>Не має проєктних позначок лотка, тому лежить на глибині дрени під ЦМР.</translation>
</message>
<message>
<source>It has no geometry.</source>
<translation>Не має геометрії.</translation>
</message>
<message>
<source>It has no length.</source>
<translation>Не має довжини.</translation>
</message>
<message>
<source>It has no parallel neighbour, so the median spacing of {value:.1f} m is used.</source>
<translation>Дрена не має паралельної сусідньої, тому взято медіанну відстань між дренами {value:.1f} м.</translation>
</message>
<message>
<source>It has only {value:.2f} m of cover.</source>
<translation>Засипка лише {value:.2f} м.</translation>
</message>
<message>
<source>It is a distance in the height unit, not an elevation.</source>
<translation>Це відстань в одиницях висоти, а не позначка.</translation>
</message>
<message>
<source>It is a folder, not a file.</source>
<translation>Це тека, а не файл.</translation>
</message>
<message>
<source>It is a line that encloses no land. Close it, or delete it.</source>
<translation>Це лінія, яка не оточує жодної ділянки. Замкніть або видаліть її.</translation>
</message>
<message>
<source>It is a main, so the laterals' median spacing of {value:.1f} m is used.</source>
<translation>Це колектор, тому взято медіанну відстань між дренами {value:.1f} м.</translation>
</message>
<message>
<source>It is a polygon that covers the site, so it is not water.</source>
<translation>Це полігон, який вкриває ділянку, отже це не вода.</translation>
</message>
<message>
<source>It is added to every level, in the height unit.</source>
<translation>Додається до кожної позначки, в одиницях висоти.</translation>
</message>
<message>
<source>It is measured from the level of the drains, and is always in metres. It is used only where no soil depth is given.</source>
<translation>Глибина відлічується від рівня дрен і завжди задається в метрах. Вона використовується лише там, де не задано потужність ґрунту.</translation>
</message>
<message>
<source>It is not a percentage: give 0.001 for 0.1%.</source>
<translation>Це не відсотки: для 0,1% задайте 0,001.</translation>
</message>
<message>
<source>It is not a point. If it marks a place of its own, put a point there.</source>
<translation>Це не точка. Якщо об’єкт позначає окреме місце, поставте там точку.</translation>
</message>
<message>
<source>It is over 100 km long. Look for a stray vertex.</source>
<translation>Довша за 100 км. Пошукайте випадкову вершину.</translation>
</message>
<message>
<source>It is read-only, or it is not an ordinary file.</source>
<translation>Файл доступний лише для читання або не є звичайним файлом.</translation>
</message>
<message>
<source>It is the text of a label.</source>
<translation>Це текст підпису.</translation>
</message>
<message>
<source>It is under 1 m long, and joins nothing.</source>
<translation>Об’єкт коротший за 1 м і ні з чим не з’єднаний.</translation>
</message>
<message>
<source>It lacks {value:.2f} m of cover at {place}.</source>
<translation>Бракує {value:.2f} м засипки в точці {place}.</translation>
</message>
<message>
<source>It lay on another drain, and the design left it out. Delete it, or empty its sd_design.</source>
<translation>Лежала на іншій дрені й не ввійшла до проєкту. Видаліть її або очистьте її sd_design.</translation>
</message>
<message>
<source>It lies on another drain. Delete one of them.</source>
<translation>Лежить на іншій дрені. Видаліть одну з них.</translation>
</message>
<message>
<source>It lies up to {value:.2f} m under the impermeable layer, and acts as if it lay on it.</source>
<translation>Дрена лежить нижче за поверхню водотриву на глибину до {value:.2f} м і працює так, ніби лежить на ньому.</translation>
</message>
<message>
<source>It lies {value:.1f} m from another drain, and was taken for a copy. Reduce Snapping distance (SNAP).</source>
<translation>Дрена лежить за {value:.1f} м від іншої, і її прийнято за копію. Зменште параметр Відстань прив’язки (SNAP).</translation>
</message>
<message>
<source>It lies {value:.2f} m too deep at {place}.</source>
<translation>Лежить на {value:.2f} м глибше за межу в точці {place}.</translation>
</message>
<message>
<source>It runs into another pipe that crosses it at {place}.</source>
<translation>Вона впирається в іншу трубу, яка перетинає її в точці {place}.</translation>
</message>
<message>
<source>It was drawn against the flow.</source>
<translation>Була накреслена проти течії.</translation>
</message>
<message>
<source>It was extended by {length:.1f} m to join "{name}".</source>
<translation>Її подовжено на {length:.1f} м до «{name}».</translation>
</message>
<message>
<source>It was sized under another friction law than the rest. Size them together.</source>
<translation>Діаметр підібрано за іншим законом тертя, ніж для решти. Підберіть діаметри для всіх разом.</translation>
</message>
<message>
<source>It was trimmed by {length:.1f} m to join "{name}".</source>
<translation>Її вкорочено на {length:.1f} м до «{name}».</translation>
</message>
<message>
<source>Its crown is {value:.2f} m above the ground at {place}.</source>
<translation>Верх труби на {value:.2f} м вище за землю в точці {place}.</translation>
</message>
<message>
<source>Its geometry is not a line.</source>
<translation>Геометрія не є лінією.</translation>
</message>
<message>
<source>Its invert rises {value:.2f} m along the flow, up to {place}.</source>
<translation>Лоток підіймається за течією на {value:.2f} м до точки {place}.</translation>
</message>
<message>
<source>Its mains lack cover</source>
<translation>Колекторам бракує засипки</translation>
</message>
<message>
<source>Its parts do not follow each other, so two inverts cannot describe it. Split it.</source>
<translation>Частини не йдуть одна за одною, тому двох позначок лотка замало. Розділіть об’єкт.</translation>
</message>
<message>
<source>Its soil needs a spacing outside 2 to 200 m. Check K, or give SPACING.</source>
<translation>Його ґрунт потребує відстані між дренами поза межами від 2 до 200 м. Перевірте K або задайте SPACING.</translation>
</message>
<message>
<source>Its spacing is measured as {value:.0f} m.</source>
<translation>Виміряна відстань між дренами становить {value:.0f} м.</translation>
</message>
<message>
<source>Its spacing is too wide for some of its soils.</source>
<translation>Відстань між дренами завелика для деяких ґрунтів цього полігона.</translation>
</message>
<message>
<source>Job</source>
<translation>Завдання</translation>
</message>
<message>
<source>Jobs: {count}. Already up to date: {kept}.</source>
<translation>Завдань: {count}. Уже актуальних: {kept}.</translation>
</message>
<message>
<source>Join it to a pipe. If it is meant as an outlet, lead it into a ditch or mark it with an outlet point, and design the drains again.</source>
<translation>З'єднайте її з трубою. Якщо тут має бути гирло, виведіть її в канал або позначте точкою гирла й запроєктуйте дрени знову.</translation>
</message>
<message>
<source>Junctions</source>
<translation>Трійники</translation>
</message>
<message>
<source>K_RASTER has usable values under only {share:.0%} of "{name}", and their mean is used for all of it. Check that the raster covers it, and holds no logarithms.</source>
<translation>Параметр K_RASTER має придатні значення лише під {share:.0%} площі «{name}», і їхнє середнє взято для всієї площі. Перевірте, чи растр покриває її та чи не містить він логарифмів.</translation>
</message>
<message>
<source>K_RASTER is used there.</source>
<translation>Там використано K_RASTER.</translation>
</message>
<message>
<source>K_RASTER: High values under part of "{name}" raise its mean to {mean}, but half of it has {median} or less. The spacing is too wide for that half. Declare any fillers as no data, or split the polygon by soil.</source>
<translation>K_RASTER: Високі значення під частиною об’єкта «{name}» підвищують середнє до {mean}, але половина його площі має {median} або менше. Для цієї половини відстань між дренами завелика. Позначте значення-заповнювачі як відсутні дані або поділіть полігон за ґрунтами.</translation>
</message>
<message>
<source>K_UNIT is only for fields and rasters, so K is read as {value}.</source>
<translation>Параметр K_UNIT стосується лише полів і растрів, тому параметр K прочитано як {value}.</translation>
</message>
<message>
<source>Kind of water-table raster</source>
<translation>Вид растра ґрунтових вод</translation>
</message>
<message>
<source>Laid to grade</source>
<translation>Укладено з похилом</translation>
</message>
<message>
<source>Land</source>
<translation>Ділянка</translation>
</message>
<message>
<source>Land counts as wet where the water table is shallower than this. Give it in the height unit.</source>
<translation>Ділянка вважається перезволоженою там, де глибина ґрунтових вод менша за це значення. Задайте його в одиницях висоти.</translation>
</message>
<message>
<source>Land served</source>
<translation>Осушена площа</translation>
</message>
<message>
<source>Land served, %</source>
<translation>Осушена площа, %</translation>
</message>
<message>
<source>Land that cannot be drained within the limits is marked, with the reason. The report compares the layouts.</source>
<translation>Ділянки, які не можна осушити в заданих межах, позначено із зазначенням причини. Звіт порівнює схеми.</translation>
</message>
<message>
<source>Lay out a field</source>
<translation>Розмістити дренаж на полі</translation>
</message>
<message>
<source>Lay out the example farm</source>
<translation>Розмістити дренаж на прикладі господарства</translation>
</message>
<message>
<source>Layouts for the field {name}</source>
<translation>Схеми для поля {name}</translation>
</message>
<message>
<source>Length</source>
<translation>Довжина</translation>
</message>
<message>
<source>Length below the minimum velocity</source>
<translation>Довжина зі швидкістю, нижчою за мінімальну</translation>
</message>
<message>
<source>Length outside the limits</source>
<translation>Довжина поза межами</translation>
</message>
<message>
<source>Level above the river</source>
<translation>Рівень над річкою</translation>
</message>
<message>
<source>Lift</source>
<translation>Підйом</translation>
</message>
<message>
<source>Limit of cover</source>
<translation>Межа засипки</translation>
</message>
<message>
<source>Limit of depth</source>
<translation>Межа глибини</translation>
</message>
<message>
<source>Limit of grade</source>
<translation>Межа похилу</translation>
</message>
<message>
<source>Line {line} has more cells than the header. Put quotes around decimal commas, or save the table with semicolons.</source>
<translation>У рядку {line} більше комірок, ніж у заголовку. Візьміть числа з десятковою комою в лапки або збережіть таблицю з крапкою з комою як розділювачем.</translation>
</message>
<message>
<source>Line {line} of the table has a damaged letter. Check it, and save it as UTF-8.</source>
<translation>У рядку {line} таблиці є пошкоджена літера. Перевірте його і збережіть таблицю в UTF-8.</translation>
</message>
<message>
<source>Lines for a globe or a phone</source>
<translation>Лінії для глобуса або телефона</translation>
</message>
<message>
<source>Live</source>
<translation>Наживо</translation>
</message>
<message>
<source>Load the example farm</source>
<translation>Завантажити приклад господарства</translation>
</message>
<message>
<source>Long section from the selected drain</source>
<translation>Поздовжній профіль від вибраної дрени</translation>
</message>
<message>
<source>Long section of the longest path.</source>
<translation>Поздовжній профіль найдовшого шляху.</translation>
</message>
<message>
<source>Loop</source>
<translation>Кільце</translation>
</message>
<message>
<source>Loose end</source>
<translation>Неприєднаний кінець</translation>
</message>
<message>
<source>Loss in the bend</source>
<translation>Втрати в повороті</translation>
</message>
<message>
<source>Loss in the diffuser</source>
<translation>Втрати в дифузорі</translation>
</message>
<message>
<source>Loss in the tee</source>
<translation>Втрати в трійнику</translation>
</message>
<message>
<source>Lower invert</source>
<translation>Нижня позначка лотка</translation>
</message>
<message>
<source>Lowest invert at the outlet</source>
<translation>Найнижчий лоток у гирлі</translation>
</message>
<message>
<source>MIN_GRADE is {given:g}, but the design was graded to {designed:g}. Give that value to keep it.</source>
<translation>Параметр MIN_GRADE дорівнює {given:g}, а проєкт виконано з похилом {designed:g}. Задайте це значення, щоб зберегти його.</translation>
</message>
<message>
<source>Made with Subdrain {version}.</source>
<translation>Створено в Subdrain {version}.</translation>
</message>
<message>
<source>Mains to keep</source>
<translation>Колектори, які треба зберегти</translation>
</message>
<message>
<source>Mains, or single drains, may discharge anywhere along these lines, or along the banks of these polygons of water.</source>
<translation>Колектори або окремі дрени можуть впадати в будь-якому місці вздовж цих ліній або берегів цих полігонів води.</translation>
</message>
<message>
<source>Manning</source>
<translation>Маннінг</translation>
</message>
<message>
<source>Manual</source>
<translation>Посібник</translation>
</message>
<message>
<source>Margins</source>
<translation>Краї</translation>
</message>
<message>
<source>Maximum constant velocity</source>
<translation>Максимальна стала швидкість</translation>
</message>
<message>
<source>Maximum depth</source>
<translation>Максимальна глибина</translation>
</message>
<message>
<source>Maximum drop below the river</source>
<translation>Максимальне заглиблення рівня відносно річки</translation>
</message>
<message>
<source>Maximum length of a lateral</source>
<translation>Максимальна довжина дрени</translation>
</message>
<message>
<source>Maximum velocity</source>
<translation>Максимальна швидкість</translation>
</message>
<message>
<source>Message</source>
<translation>Повідомлення</translation>
</message>
<message>
<source>Method</source>
<translation>Метод</translation>
</message>
<message>
<source>Method and assumptions</source>
<translation>Метод і припущення</translation>
</message>
<message>
<source>Metres</source>
<translation>Метри</translation>
</message>
<message>
<source>Metric</source>
<translation>Метричні</translation>
</message>
<message>
<source>Midway level</source>
<translation>Рівень посередині між дренами</translation>
</message>
<message>
<source>Millimetres</source>
<translation>Міліметри</translation>
</message>
<message>
<source>Minimum cover</source>
<translation>Мінімальна засипка</translation>
</message>
<message>
<source>Minimum depth of the water table</source>
<translation>Мінімальна глибина ґрунтових вод</translation>
</message>
<message>
<source>Minimum grade</source>
<translation>Мінімальний похил</translation>
</message>
<message>
<source>Minimum inner diameter</source>
<translation>Мінімальний внутрішній діаметр</translation>
</message>
<message>
<source>Minimum length of one size</source>
<translation>Мінімальна довжина ділянки одного типорозміру</translation>
</message>
<message>
<source>Minimum lift for scouring</source>
<translation>Мінімальний підйом для змиву</translation>
</message>
<message>
<source>Minimum velocity</source>
<translation>Мінімальна швидкість</translation>
</message>
<message>
<source>Move one of the two pipes, or join them.</source>
<translation>Пересуньте одну з двох труб або з'єднайте їх.</translation>
</message>
<message>
<source>NOT FOR CONSTRUCTION</source>
<translation>НЕ ДЛЯ БУДІВНИЦТВА</translation>
</message>
<message>
<source>Name</source>
<translation>Назва</translation>
</message>
<message>
<source>Narrowing</source>
<translation>Звуження</translation>
</message>
<message>
<source>Near miss</source>
<translation>Недовід</translation>
</message>
<message>
<source>Need attention: {count}.</source>
<translation>Потребують уваги: {count}.</translation>
</message>
<message>
<source>Network</source>
<translation>Мережа</translation>
</message>
<message>
<source>Network {number}</source>
<translation>Мережа {number}</translation>
</message>
<message>
<source>Network {number} is sized for {rate:.1f} mm/day, but usual practice is {low:g} to {high:g} mm/day.</source>
<translation>Мережу {number} розраховано на {rate:.1f} мм/добу, тоді як на практиці зазвичай беруть від {low:g} до {high:g} мм/добу.</translation>
</message>
<message>
<source>Network {number}: the outlet is guessed to be at {place}.</source>
<translation>Мережа {number}: гирло, ймовірно, у точці {place}.</translation>
</message>
<message>
<source>Networks</source>
<translation>Мережі</translation>
</message>
<message>
<source>No</source>
<translation>Ні</translation>
</message>
<message>
<source>No Dask scheduler answers at "{address}". Check the address.</source>
<translation>Планувальник Dask не відповідає за адресою «{address}». Перевірте адресу.</translation>
</message>
<message>
<source>No Python was found that can start QGIS in another process. Use 1 worker.</source>
<translation>Не знайдено Python, здатного запустити QGIS в іншому процесі. Використайте 1 процес.</translation>
</message>
<message>
<source>No catalogue size is large enough for its last section.</source>
<translation>Для останньої ділянки в каталозі немає достатнього типорозміру.</translation>
</message>
<message>
<source>No catalogue size is large enough: the design flow needs {mm:.0f} mm.</source>
<translation>У каталозі немає достатнього типорозміру: для розрахункової витрати потрібно {mm:.0f} мм.</translation>
</message>
<message>
<source>No catalogue size is that large. Give a smaller diameter.</source>
<translation>У каталозі немає такого великого типорозміру. Задайте менший діаметр.</translation>
</message>
<message>
<source>No ditch lies within 10 m of the land or of a drain's end, so DITCHES is not used. Check its CRS.</source>
<translation>Жоден канал не лежить у межах 10 м від ділянки чи кінця дрени, тому шар DITCHES не використано. Перевірте його систему координат.</translation>
</message>
<message>
<source>No drain can be laid within the design limits. {reason}</source>
<translation>За заданих проєктних обмежень не можна прокласти жодної дрени. {reason}</translation>
</message>
<message>
<source>No drain ends within 10 m of DITCHES, so that layer is not used.</source>
<translation>Жодна дрена не закінчується в межах 10 м від ліній шару DITCHES, тому цей шар не використано.</translation>
</message>
<message>
<source>No drain is near enough. Add drains here.</source>
<translation>Поблизу немає дрен. Додайте їх тут.</translation>
</message>
<message>
<source>No feature has a place on the map. If the layer is a table of coordinates, add it to QGIS as a delimited text layer, with its X and Y fields and its CRS.</source>
<translation>Жоден об’єкт не має місця на карті. Якщо шар є таблицею координат, додайте його до QGIS як текст із роздільниками, указавши поля X та Y і систему координат.</translation>
</message>
<message>
<source>No field lies on the DEM. Check the CRS of both layers.</source>
<translation>Жодне поле не лежить на ЦМР. Перевірте системи координат обох шарів.</translation>
</message>
<message>
<source>No field of this layer is chosen. Choose SOILS_K_FIELD or SOILS_DEPTH_FIELD.</source>
<translation>Не вибрано жодного поля цього шару. Виберіть SOILS_K_FIELD або SOILS_DEPTH_FIELD.</translation>
</message>
<message>
<source>No lift that a vacuum can hold will scour it.</source>
<translation>Жоден підйом, який утримає вакуум, не змиє наносів.</translation>
</message>
<message>
<source>No outlet</source>
<translation>Немає гирла</translation>
</message>
<message>
<source>No output is chosen, so nothing is written. Choose SHEET or RUNS.</source>
<translation>Не вибрано жодного результату, тому нічого не записано. Виберіть параметр SHEET або RUNS.</translation>
</message>
<message>
<source>No perforated drain has a parallel neighbour within 100 m, so the spacing cannot be measured. Give the spacing, or give PHI if you use a water table.</source>
<translation>Жодна перфорована дрена не має паралельної сусідньої в межах 100 м, тому відстань між дренами неможливо виміряти. Задайте цю відстань або, якщо використовуєте рівень ґрунтових вод, параметр PHI.</translation>
</message>
<message>
<source>No pipe can lie deep enough here and still fall to an outlet. This land needs a lower outlet, a deeper main or a pump.</source>
<translation>Тут жодна труба не може лежати досить глибоко й мати похил до гирла. Цій ділянці потрібне нижче гирло, глибший колектор або насос.</translation>
</message>
<message>
<source>No pipe is laid near these points, lines or polygons, such as poles, cables, trees and buildings.</source>
<translation>Труби не прокладаються поблизу цих точок, ліній або полігонів, наприклад опор, кабелів, дерев і будівель.</translation>
</message>
<message>
<source>No pipe is perforated. Check PERFORATED_FIELD.</source>
<translation>Жодна труба не перфорована. Перевірте параметр PERFORATED_FIELD.</translation>
</message>
<message>
<source>No point is within 10 m of a drain. Move the points, or check the layer's CRS.</source>
<translation>Жодна точка не лежить у межах 10 м від дрени. Перемістіть точки або перевірте систему координат шару.</translation>
</message>
<message>
<source>No route for a main with straight laterals was found within the design limits.</source>
<translation>За заданих проєктних обмежень не знайдено траси для колектора з прямими дренами.</translation>
</message>
<message>
<source>No route found</source>
<translation>Трасу не знайдено</translation>
</message>
<message>
<source>No size is assigned. The results are for the largest catalogue size.</source>
<translation>Типорозмір не призначено. Результати наведено для найбільшого типорозміру каталогу.</translation>
</message>
<message>
<source>No spacing from 1 to 2000 m fits. Check the conductivity and the rate.</source>
<translation>Жодна відстань від 1 до 2000 м не підходить. Перевірте коефіцієнт фільтрації та модуль стоку.</translation>
</message>
<message>
<source>No vacuum holds water higher than {most} m. Give a lower lift.</source>
<translation>Жоден вакуум не втримає воду вище за {most} м. Задайте менший підйом.</translation>
</message>
<message>
<source>No value</source>
<translation>Немає значення</translation>
</message>
<message>
<source>No value in the field "{field}" is usable.</source>
<translation>У полі «{field}» немає придатних значень.</translation>
</message>
<message>
<source>No water flows: the water table is not above the pipe or the outlet level.</source>
<translation>Вода не тече: ґрунтові води не вищі за трубу або за рівень у гирлі.</translation>
</message>
<message>
<source>No water flows: water backs up from downstream.</source>
<translation>Вода не тече через підпір знизу.</translation>
</message>
<message>
<source>No water is given. Choose a water-table raster, or give GROUNDWATER_DEPTH or DRAINAGE_RATE.</source>
<translation>Воду не задано. Виберіть растр ґрунтових вод або задайте параметр GROUNDWATER_DEPTH чи DRAINAGE_RATE.</translation>
</message>
<message>
<source>Noise in vertex Z</source>
<translation>Шум у Z вершин</translation>
</message>
<message>
<source>North</source>
<translation>На північ</translation>
</message>
<message>
<source>North American single-wall</source>
<translation>Північноамериканські одностінні</translation>
</message>
<message>
<source>Not checked</source>
<translation>Не перевірено</translation>
</message>
<message>
<source>Not designed</source>
<translation>Не запроєктовано</translation>
</message>
<message>
<source>Notes</source>
<translation>Примітки</translation>
</message>
<message>
<source>Nothing leaks out of a pipe. Momentum and junction losses are left out.</source>
<translation>Вода з труб не витікає. Зміну кількості руху та втрати у вузлах не враховано.</translation>
</message>
<message>
<source>Nothing needs attention.</source>
<translation>Зауважень немає.</translation>
</message>
<message>
<source>OK</source>
<translation>У нормі</translation>
</message>
<message>
<source>Of that, inlets bring {flow:.3f} l/s.</source>
<translation>З них водоприймальні колодязі дають {flow:.3f} л/с.</translation>
</message>
<message>
<source>Off a raster</source>
<translation>Поза растром</translation>
</message>
<message>
<source>Off the DEM</source>
<translation>Поза ЦМР</translation>
</message>
<message>
<source>Once the column drops below the line, air gets in and the rest of the swing is only indicative.</source>
<translation>Коли вода в колоні опускається нижче за лінію, потрапляє повітря, і решта коливань лише орієнтовна.</translation>
</message>
<message>
<source>One of the cures could not be solved, so this cause is uncertain.</source>
<translation>Один із заходів не вдалося розрахувати, тож ця причина непевна.</translation>
</message>
<message>
<source>Only the longest of its {value:.0f} parts is designed.</source>
<translation>Спроєктовано лише найдовшу з частин; усього їх {value:.0f}.</translation>
</message>
<message>
<source>Only the lowest {value:.0f} m are below the water table. Shorten the drain.</source>
<translation>Під рівнем ґрунтових вод лежать лише нижні {value:.0f} м. Укоротіть дрену.</translation>
</message>
<message>
<source>Optimal inner diameter</source>
<translation>Оптимальний внутрішній діаметр</translation>
</message>
<message>
<source>Out of date.</source>
<translation>Застаріло.</translation>
</message>
<message>
<source>Outflow of the drains from saturated soil, without further rain.</source>
<translation>Стік дрен із насиченого ґрунту без нових опадів.</translation>
</message>
<message>
<source>Outlet</source>
<translation>Гирло</translation>
</message>
<message>
<source>Outlet points</source>
<translation>Точки гирл</translation>
</message>
<message>
<source>Outlet too low</source>
<translation>Гирло занизько</translation>
</message>
<message>
<source>Outlet was guessed</source>
<translation>Гирло визначено за припущенням</translation>
</message>
<message>
<source>Outlet's x</source>
<translation>Координата x гирла</translation>
</message>
<message>
<source>Outlet's y</source>
<translation>Координата y гирла</translation>
</message>
<message>
<source>Outlets</source>
<translation>Гирла</translation>
</message>
<message>
<source>Outlets set on the map</source>
<translation>Гирла, задані на карті</translation>
</message>
<message>
<source>Outlets that are given no levels keep those of the design.</source>
<translation>Гирла, для яких не задано позначок, зберігають позначки з проєкту.</translation>
</message>
<message>
<source>Overloaded</source>
<translation>Перевантажена</translation>
</message>
<message>
<source>Parallel</source>
<translation>Паралельна</translation>
</message>
<message>
<source>Parameters (* is required):</source>
<translation>Параметри (* — обов’язковий):</translation>
</message>
<message>
<source>Pattern</source>
<translation>Схема</translation>
</message>
<message>
<source>Peak</source>
<translation>Пік</translation>
</message>
<message>
<source>Peak velocity</source>
<translation>Пікова швидкість</translation>
</message>
<message>
<source>Peak velocity and maximum drop at other lengths and diameters. The dot marks this line.</source>
<translation>Пікова швидкість і максимальне заглиблення рівня за інших довжин і діаметрів. Точкою позначено цю лінію.</translation>
</message>
<message>
<source>Perforated</source>
<translation>Перфорована</translation>
</message>
<message>
<source>Perforated, from a field</source>
<translation>Перфорація, з поля</translation>
</message>
<message>
<source>Pipe</source>
<translation>Труба</translation>
</message>
<message>
<source>Pipe catalogue</source>
<translation>Каталог труб</translation>
</message>
<message>
<source>Pipe slope i</source>
<translation>Похил труби i</translation>
</message>
<message>
<source>Plan</source>
<translation>План</translation>
</message>
<message>
<source>Point</source>
<translation>Точка</translation>
</message>
<message>
<source>Point list</source>
<translation>Список точок</translation>
</message>
<message>
<source>Prepare and export</source>
<translation>Підготовка та експорт</translation>
</message>
<message>
<source>Problem</source>
<translation>Проблема</translation>
</message>
<message>
<source>Problems</source>
<translation>Проблеми</translation>
</message>
<message>
<source>Problems found: {count}.</source>
<translation>Знайдено проблем: {count}.</translation>
</message>
<message>
<source>Published closed form</source>
<translation>Опублікована формула</translation>
</message>
<message>
<source>Published formula</source>
<translation>Опублікована формула</translation>
</message>
<message>
<source>QGIS for macOS includes this library. Remove any copy that pip has installed, or install a current QGIS.</source>
<translation>QGIS для macOS уже містить цю бібліотеку. Видаліть її копію, встановлену через pip, якщо така є, або встановіть актуальну версію QGIS.</translation>
</message>
<message>
<source>Rate</source>
<translation>Модуль стоку</translation>
</message>
<message>
<source>Rating curve: the outflow at each level of the ditch.</source>
<translation>Крива витрат: витрата за кожного рівня води в каналі.</translation>
</message>
<message>
<source>Reaches</source>
<translation>Ділянки</translation>
</message>
<message>
<source>Reason</source>
<translation>Причина</translation>
</message>
<message>
<source>Recalculate</source>
<translation>Перерахувати</translation>
</message>
<message>
<source>Recalculate after every edit of the drains.</source>
<translation>Перераховувати після кожної зміни дрен.</translation>
</message>
<message>
<source>Receiving run</source>
<translation>Приймальна траса</translation>
</message>
<message>
<source>Recharge</source>
<translation>Інфільтраційне живлення</translation>
</message>
<message>
<source>Recommended column diameter</source>
<translation>Рекомендований діаметр колони</translation>
</message>
<message>
<source>Reducers</source>
<translation>Переходи</translation>
</message>
<message>
<source>Remarks</source>
<translation>Примітки</translation>
</message>
<message>
<source>Repaired drains</source>
<translation>Виправлені дрени</translation>
</message>
<message>
<source>Report</source>
<translation>Звіт</translation>
</message>
<message>
<source>Reports, sheets, the log and the panel use these units. The choice never changes how an input is read, and result fields are always metric.</source>
<translation>У цих одиницях подано звіти, відомості, журнал і панель. Вибір не змінює того, як читаються вхідні дані, а поля результатів завжди метричні.</translation>
</message>
<message>
<source>Result file</source>
<translation>Файл результату</translation>
</message>
<message>
<source>Rises and dips in Z that are smaller than this are treated as survey noise. Give it in the height unit. If it is not set, it is estimated from each line's scatter, and is at least 1 cm.</source>
<translation>Підйоми та зниження Z, менші за це значення, вважаються шумом знімання. Задайте його в одиницях висоти. Якщо значення не задано, воно оцінюється за розкидом точок кожної лінії та становить щонайменше 1 см.</translation>
</message>
<message>
<source>Role</source>
<translation>Призначення</translation>
</message>
<message>
<source>Roughness</source>
<translation>Шорсткість</translation>
</message>
<message>
<source>Run</source>
<translation>Траса</translation>
</message>
<message>
<source>Run sheet</source>
<translation>Розбивочна відомість</translation>
</message>
<message>
<source>Run sheet: {name}</source>
<translation>Розбивочна відомість: {name}</translation>
</message>
<message>
<source>Runoff</source>
<translation>Поверхневий стік</translation>
</message>
<message>
<source>Runoff also collects here, and stands in a closed hollow.</source>
<translation>Тут також збирається поверхневий стік і застоюється в замкненій западині.</translation>
</message>
<message>
<source>Runoff, l/s</source>
<translation>Поверхневий стік, л/с</translation>
</message>
<message>
<source>Runs</source>
<translation>Траси</translation>
</message>
<message>
<source>Runs: {runs}. Stakes: {stakes}.</source>
<translation>Трас: {runs}. Пікетів: {stakes}.</translation>
</message>
<message>
<source>SOILS covers all the land, so {name} is not used.</source>
<translation>Шар SOILS покриває всю ділянку, тому параметр {name} не використано.</translation>
</message>
<message>
<source>SOILS gives no value of {name} for {share:.1%} of the land that needs one, such as at {place}.</source>
<translation>Шар SOILS не дає значення {name} для {share:.1%} ділянки, де воно потрібне, наприклад у точці {place}.</translation>
</message>
<message>
<source>SOILS: "{name}" lies on different soils. Its spacing suits their mean, but is too wide for {share:.0%} of it. Split the polygon by soil.</source>
<translation>SOILS: Об’єкт «{name}» лежить на різних ґрунтах. Відстань між дренами відповідає їхньому середньому, але завелика для {share:.0%} його площі. Розділіть полігон за ґрунтами.</translation>
</message>
<message>
<source>SOILS: No polygon with a value of {name} lies under the land, so it plays no part. Check the layer's CRS and that field.</source>
<translation>SOILS: На ділянці немає жодного полігона зі значенням {name}, тому цей параметр не враховано. Перевірте систему координат шару та це поле.</translation>
</message>
<message>
<source>SOILS: Polygons with different values of {name} overlap ({names}). The smallest polygon is used there. If that is wrong, remove the overlap.</source>
<translation>SOILS: Полігони з різними значеннями {name} перекриваються ({names}). Там використано найменший полігон. Якщо це неправильно, усуньте перекриття.</translation>
</message>
<message>
<source>SOILS: {name} plays no part, because no feature needs a value from it. A feature's own value comes first.</source>
<translation>SOILS: Параметр {name} не враховано, бо жоден об’єкт не потребує значення з нього. Власне значення об’єкта має перевагу.</translation>
</message>
<message>
<source>SWMM</source>
<translation>SWMM</translation>
</message>
<message>
<source>Sag</source>
<translation>Просідання</translation>
</message>
<message>
<source>Save…</source>
<translation>Зберегти…</translation>
</message>
<message>
<source>Saving compared with one size</source>
<translation>Економія порівняно з одним діаметром</translation>
</message>
<message>
<source>Scale factor of the water-table raster</source>
<translation>Множник растра ґрунтових вод</translation>
</message>
<message>
<source>Scouring velocity</source>
<translation>Швидкість змиву</translation>
</message>
<message>
<source>Second cause</source>
<translation>Друга причина</translation>
</message>
<message>
<source>Section across the drains.</source>
<translation>Розріз упоперек дрен.</translation>
</message>
<message>
<source>Sections</source>
<translation>Ступені</translation>
</message>
<message>
<source>Sediment moves</source>
<translation>Наноси рухаються</translation>
</message>
<message>
<source>See sd_notes for {count} more of this kind.</source>
<translation>Інші подібні випадки ({count}) наведено в sd_notes.</translation>
</message>
<message>
<source>Select a drain to see its long section.</source>
<translation>Виберіть дрену, щоб побачити її поздовжній профіль.</translation>
</message>
<message>
<source>Self-cleansing diameter</source>
<translation>Діаметр самоочищення</translation>
</message>
<message>
<source>Sensitivity to the soil conductivity</source>
<translation>Чутливість до коефіцієнта фільтрації</translation>
</message>
<message>
<source>Set an outlet</source>
<translation>Задати гирло</translation>
</message>
<message>
<source>Share of the head for friction</source>
<translation>Частка напору на тертя</translation>
</message>
<message>
<source>Shift to the site's benchmark</source>
<translation>Зміщення до репера майданчика</translation>
</message>
<message>
<source>Show the panel</source>
<translation>Показати панель</translation>
</message>
<message>
<source>Silt can settle along {value:.0f} m of the drain.</source>
<translation>Наноси можуть осідати на {value:.0f} м довжини дрени.</translation>
</message>
<message>
<source>Silting</source>
<translation>Замулюється</translation>
</message>
<message>
<source>Single drains</source>
<translation>Окремі дрени</translation>
</message>
<message>
<source>Size</source>
<translation>Розмір</translation>
</message>
<message>
<source>Size ahead</source>
<translation>Розмір далі</translation>
</message>
<message>
<source>Size as last written</source>
<translation>Останній записаний розмір</translation>
</message>
<message>
<source>Size the pipes</source>
<translation>Підібрати діаметри труб</translation>
</message>
<message>
<source>Sized drains</source>
<translation>Дрени з діаметрами</translation>
</message>
<message>
<source>Skipped</source>
<translation>Пропущено</translation>
</message>
<message>
<source>Slope case</source>
<translation>Випадок похилів</translation>
</message>
<message>
<source>Slope number B</source>
<translation>Параметр похилу B</translation>
</message>
<message>
<source>Snapping distance</source>
<translation>Відстань прив’язки</translation>
</message>
<message>
<source>Soil</source>
<translation>Ґрунт</translation>
</message>
<message>
<source>Soil conductivity</source>
<translation>Коефіцієнт фільтрації</translation>
</message>
<message>
<source>Soil conductivity under the drains</source>
<translation>Коефіцієнт фільтрації під дренами</translation>
</message>
<message>
<source>Soil conductivity, from a raster</source>
<translation>Коефіцієнт фільтрації, з растра</translation>
</message>
<message>
<source>Soil depth</source>
<translation>Потужність ґрунту</translation>
</message>
<message>
<source>Soil depth in the soil map</source>
<translation>Потужність ґрунту на ґрунтовій карті</translation>
</message>
<message>
<source>Soil map</source>
<translation>Ґрунтова карта</translation>
</message>
<message>
<source>Soil polygons</source>
<translation>Ґрунтові полігони</translation>
</message>
<message>
<source>Solids in the water</source>
<translation>Вміст наносів у воді</translation>
</message>
<message>
<source>Some drains ({count}) cannot hold that velocity. Each is designed for the highest that it can hold.</source>
<translation>Деякі дрени ({count}) не можуть утримати цю швидкість. Кожну з них запроєктовано на найбільшу можливу для неї.</translation>
</message>
<message>
<source>Some features ({count}) are faulty or are copies, and are not staked: {names}.</source>
<translation>Деякі об’єкти ({count}) хибні або є копіями, тому їх не винесено в натуру: {names}.</translation>
</message>
<message>
<source>Some flows are too large for the catalogue. Add larger sizes, or split the network.</source>
<translation>Деякі витрати завеликі для каталогу. Додайте більші типорозміри або розділіть мережу.</translation>
</message>
<message>
<source>Some lines of DITCHES have no water level, so they are taken as dry down to their bed in the DEM. Give DITCH_LEVEL.</source>
<translation>Деякі лінії шару DITCHES не мають рівня води, тому їх прийнято сухими до дна за ЦМР. Задайте параметр DITCH_LEVEL.</translation>
</message>
<message>
<source>Some of the layer's result fields have changed.</source>
<translation>Деякі поля результатів у шарі змінилися.</translation>
</message>
<message>
<source>Some sizes have no price, so diameter times length is used in place of cost.</source>
<translation>Деякі типорозміри не мають ціни, тому замість вартості взято добуток діаметра й довжини.</translation>
</message>
<message>
<source>Source of the inverts</source>
<translation>Джерело позначок лотка</translation>
</message>
<message>
<source>Spacing</source>
<translation>Відстані між дренами</translation>
</message>
<message>
<source>Stake out a design</source>
<translation>Винести проєкт у натуру</translation>
</message>
<message>
<source>Stakes cannot be set in degrees. Choose a projected CRS.</source>
<translation>Пікети не можна винести в градусах. Виберіть прямокутну систему координат.</translation>
</message>
<message>
<source>Starting from saturated soil, 90% of the land drains in {days:.1f} days.</source>
<translation>Після повного насичення ґрунту 90% площі осушується за {days:.1f} доби.</translation>
</message>
<message>
<source>Starting from saturated soil, over 10% of the land is still wet after 60 days.</source>
<translation>Після повного насичення ґрунту понад 10% площі лишається перезволоженою навіть через 60 діб.</translation>
</message>
<message>
<source>Station</source>
<translation>Пікет</translation>
</message>
<message>
<source>Stations</source>
<translation>Пікети</translation>
</message>
<message>
<source>Stations are also set at ends, at grade breaks, and where a limit is exceeded most.</source>
<translation>Пікети ставляться також на кінцях, на переломах похилу й у місцях найбільшого порушення обмежень.</translation>
</message>
<message>
<source>Status</source>
<translation>Стан</translation>
</message>
<message>
<source>Steady flow</source>
<translation>Усталена витрата</translation>
</message>
<message>
<source>Stepping the sizes saves {share:.0%} compared with one size for each drain.</source>
<translation>Ступінчаста зміна діаметрів заощаджує {share:.0%} порівняно з одним діаметром на кожну дрену.</translation>
</message>
<message>
<source>Subdrain cannot open "{name}". Check the path and the format.</source>
<translation>Subdrain не може відкрити «{name}». Перевірте шлях і формат.</translation>
</message>
<message>
<source>Subdrain cannot read "{path}": {reason}. Check the path.</source>
<translation>Subdrain не може прочитати «{path}»: {reason}. Перевірте шлях.</translation>
</message>
<message>
<source>Subdrain cannot start: {problem}</source>
<translation>Subdrain не може запуститися: {problem}</translation>
</message>
<message>
<source>Subdrain cannot write to "{place}". {reason} Choose a place that is writable and has room.</source>
<translation>Subdrain не може записати в «{place}». {reason} Виберіть місце, де дозволено запис і є вільний простір.</translation>
</message>
<message>
<source>Subdrain results</source>
<translation>Результати Subdrain</translation>
</message>
<message>
<source>Subdrain skipped {count} of the features. See sd_notes for the reasons.</source>
<translation>Деякі об’єкти ({count}) під час розрахунку пропущено. Причини наведено в sd_notes.</translation>
</message>
<message>
<source>Subdrain: drains</source>
<translation>Subdrain: дрени</translation>
</message>
<message>
<source>Subdrain: outlets</source>
<translation>Subdrain: гирла</translation>
</message>
<message>
<source>Submergence</source>
<translation>Заглиблення</translation>
</message>
<message>
<source>Sum of local losses</source>
<translation>Сума місцевих опорів</translation>
</message>
<message>
<source>Summary</source>
<translation>Зведення</translation>
</message>
<message>
<source>TARGET_CRS distorts lengths by {share:.1%} here, so the files are not true to scale, and nor are the grades in them. Choose a local grid, such as {crs}.</source>
<translation>Параметр TARGET_CRS тут спотворює довжини на {share:.1%}, тому масштаб у файлах і похили в них неправильні. Виберіть місцеву систему координат, наприклад {crs}.</translation>
</message>
<message>
<source>Table of jobs</source>
<translation>Таблиця завдань</translation>
</message>
<message>
<source>Taken from the layer's design: {things}.</source>
<translation>Узято з проєкту в шарі: {things}.</translation>
</message>
<message>
<source>Tapered drains</source>
<translation>Дрени змінного діаметра</translation>
</message>
<message>
<source>Tapered drains: {name}</source>
<translation>Дрени змінного діаметра: {name}</translation>
</message>
<message>
<source>Target depth</source>
<translation>Норма осушення</translation>
</message>
<message>
<source>That cure alone is not enough.</source>
<translation>Самого цього заходу не досить.</translation>
</message>
<message>
<source>That depth is assumed to be {value}. Give it, or choose a DEM.</source>
<translation>Прийнято, що ця глибина дорівнює {value}. Задайте її або виберіть ЦМР.</translation>
</message>
<message>
<source>The CRS of the drains distorts lengths by {share:.1%}.</source>
<translation>Система координат дрен спотворює довжини на {share:.1%}.</translation>
</message>
<message>
<source>The DEM does not cover the land.</source>
<translation>ЦМР не покриває цієї ділянки.</translation>
</message>
<message>
<source>The DEM has no data on the water at {place}, so the outlet is kept above the lowest point of the bank. Give DITCH_LEVEL.</source>
<translation>ЦМР не має даних на воді в точці {place}, тому гирло залишено вище за найнижчу точку укосу. Задайте параметр DITCH_LEVEL.</translation>
</message>
<message>
<source>The DEM has no data on the water, so outlets are kept above the lowest point of the bank. Give DITCH_LEVEL.</source>
<translation>ЦМР не має даних на воді, тому гирла залишено вище за найнижчу точку укосу. Задайте параметр DITCH_LEVEL.</translation>
</message>
<message>
<source>The DEM shows no bed for some lines of DITCHES, so outlets may lie below the bed. Give DITCH_LEVEL or OUTLET_INVERT.</source>
<translation>Для деяких ліній шару DITCHES на ЦМР не видно дна, тому гирла можуть опинитися нижче за дно. Задайте параметр DITCH_LEVEL або OUTLET_INVERT.</translation>
</message>
<message>
<source>The Shapefile names no code page, so it is read as {name}.</source>
<translation>У Shapefile не вказано кодової сторінки, тому його прочитано як {name}.</translation>
</message>
<message>
<source>The answer is only as good as the soil conductivity, so the report also gives it for half and for twice that conductivity.</source>
<translation>Результат точний лише настільки, наскільки точний коефіцієнт фільтрації, тому у звіті його наведено також для вдвічі меншого і вдвічі більшого коефіцієнта.</translation>
</message>
<message>
<source>The bars are round and upright.</source>
<translation>Стрижні круглі й вертикальні.</translation>
</message>
<message>
<source>The calculation failed.</source>
<translation>Розрахунок не вдався.</translation>
</message>
<message>
<source>The catalogue lists the pipe sizes that can be bought.</source>
<translation>Каталог містить типорозміри труб, які можна придбати.</translation>
</message>
<message>
<source>The catalogue's column "{column}" is not used. Its columns are name, inner_mm, roughness and price.</source>
<translation>Стовпець каталогу «{column}» не використано. Каталог має стовпці name, inner_mm, roughness і price.</translation>
</message>
<message>
<source>The cause of a wet area is the cure that lowers its water most: wider pipes, a lower outlet, or twice as many drains.</source>
<translation>Причину перезволоження визначає захід, що найбільше знижує воду: ширші труби, нижче гирло або вдвічі більше дрен.</translation>
</message>
<message>
<source>The cheapest</source>
<translation>Найдешевша</translation>
</message>
<message>
<source>The column "{column}" is not a parameter, and is not used.</source>
<translation>Стовпець «{column}» не є параметром і не використовується.</translation>
</message>
<message>
<source>The column "{column}" is not a parameter. Rename it, perhaps to "{meant}".</source>
<translation>Стовпець «{column}» не є параметром. Перейменуйте його, можливо, на «{meant}».</translation>
</message>
<message>
<source>The column "{column}" is there twice. Remove one.</source>
<translation>Стовпець «{column}» трапляється двічі. Вилучіть один із них.</translation>
</message>
<message>
<source>The column is so narrow that it empties. Widen it.</source>
<translation>Колона така вузька, що спорожнюється. Розширте її.</translation>
</message>
<message>
<source>The columns are point, northing, easting, elevation of the invert, and description.</source>
<translation>Стовпці містять номер точки, північну й східну координати, позначку лотка та опис.</translation>
</message>
<message>
<source>The conductivity raster has no usable value under it.</source>
<translation>Растр коефіцієнта фільтрації не має тут придатного значення.</translation>
</message>
<message>
<source>The connection to the Dask scheduler at "{address}" was lost. Start the scheduler again, and repeat the batch. The jobs that have finished are kept, and are not run again.</source>
<translation>Втрачено з’єднання з планувальником Dask за адресою «{address}». Запустіть планувальник знову й повторіть пакетний запуск. Завершені завдання збережено, і вони не виконуватимуться повторно.</translation>
</message>
<message>
<source>The crown comes out of the ground on {count} of the pipes. Check the inverts where sd_cover_m is negative.</source>
<translation>У деяких труб ({count}) шелига виходить на поверхню землі. Перевірте позначки лотка там, де значення sd_cover_m від’ємне.</translation>
</message>
<message>
<source>The data source refused a feature.</source>
<translation>Джерело даних відхилило об’єкт.</translation>
</message>
<message>
<source>The data source refused a field.</source>
<translation>Джерело даних відхилило поле.</translation>
</message>
<message>
<source>The data source refused the field "{field}".</source>
<translation>Джерело даних відхилило поле «{field}».</translation>
</message>
<message>
<source>The deep cut is only where the drain crosses a road or a bank.</source>
<translation>Глибока виїмка є лише там, де дрена перетинає дорогу або кавальєр.</translation>
</message>
<message>
<source>The depth is measured from the ground to the impermeable layer, in the height unit. It takes the place of the depth of that layer below the drains.</source>
<translation>Потужність вимірюється від поверхні землі до водотриву, в одиницях висоти. Вона замінює глибину водотриву під дренами.</translation>
</message>
<message>
<source>The depth is measured from the ground to the invert, in the height unit.</source>
<translation>Глибина вимірюється від поверхні землі до лотка, в одиницях висоти.</translation>
</message>
<message>
<source>The depth of the water table below the ground, in the height unit. It is used instead of a water-table raster.</source>
<translation>Глибина ґрунтових вод від поверхні землі, в одиницях висоти. Вона використовується замість растра ґрунтових вод.</translation>
</message>
<message>
<source>The depth of water that the drains remove each day. If it is set, the inflow does not depend on the soil or the water table.</source>
<translation>Шар води, який дрени відводять за добу. Якщо його задано, приплив не залежить ні від ґрунту, ні від рівня ґрунтових вод.</translation>
</message>
<message>
<source>The design integrates eqs. 2 and 3 of Kravchuk and Kravchuk (2025), so inflow and friction balance.</source>
<translation>Проєкт інтегрує рівняння 2 і 3 Кравчука й Кравчук (2025), тож приплив і тертя збалансовані.</translation>
</message>
<message>
<source>The design is checked first. If it has defects, every file is marked NOT FOR CONSTRUCTION, and the run sheet lists them.</source>
<translation>Спершу проєкт перевіряється. Якщо він має дефекти, кожен файл позначається «НЕ ДЛЯ БУДІВНИЦТВА», а відомість перелічує їх.</translation>
</message>
<message>
<source>The design was made in another height unit. Check HEIGHT_UNIT.</source>
<translation>Проєкт створено в інших одиницях висоти. Перевірте HEIGHT_UNIT.</translation>
</message>
<message>
<source>The design was sized from another catalogue, and its sizes will be replaced. To keep that catalogue, give it as CATALOGUE or CATALOGUE_FILE.</source>
<translation>Розміри в проєкті взято з іншого каталогу, і їх буде замінено. Щоб зберегти той каталог, задайте його як параметр CATALOGUE або CATALOGUE_FILE.</translation>
</message>
<message>
<source>The design water table is not above the drains.</source>
<translation>Розрахунковий рівень ґрунтових вод не вищий за дрени.</translation>
</message>
<message>
<source>The distance is so wide that drains which lie side by side are joined, or taken for one. Keep it well under the spacing.</source>
<translation>Відстань така велика, що сусідні дрени з’єднуються або вважаються однією. Вона має бути значно меншою за відстань між дренами.</translation>
</message>
<message>
<source>The drain "{name}" has no designed invert or no size. Design the drains again, with a catalogue whose sizes are large enough.</source>
<translation>Дрена «{name}» не має проєктного лотка або розміру. Запроєктуйте дрени знову з каталогом, у якому є достатньо великі розміри.</translation>
</message>
<message>
<source>The drain lines. Leave them out to see the fields as they are without drains.</source>
<translation>Лінії дрен. Не вказуйте їх, щоб побачити поля без дренажу.</translation>
</message>
<message>
<source>The drain lines. They may be drawn in any direction.</source>
<translation>Лінії дрен. Їх можна креслити в будь-якому напрямку.</translation>
</message>
<message>
<source>The drains are in degrees.</source>
<translation>Дрени задано в градусах.</translation>
</message>
<message>
<source>The drains are not sized, so all are taken as 80 mm. Size them, or give DIAMETER.</source>
<translation>Розміри дрен не підібрано, тому всі прийнято за 80 мм. Підберіть їх або задайте DIAMETER.</translation>
</message>
<message>
<source>The drains cannot be transformed to this CRS. Choose another one.</source>
<translation>Дрени неможливо перетворити в цю систему координат. Виберіть іншу.</translation>
</message>
<message>
<source>The drains have no CRS. Assign a CRS to their layer first.</source>
<translation>Дрени не мають системи координат. Спершу призначте її їхньому шару.</translation>
</message>
<message>
<source>The drains lie too far apart: this soil needs a spacing of {spacing:.1f} m.</source>
<translation>Дрени лежать надто далеко одна від одної: для цього ґрунту потрібна відстань {spacing:.1f} м.</translation>
</message>
<message>
<source>The drains lie too shallow for the target depth here.</source>
<translation>Дрени лежать тут замілко для норми осушення.</translation>
</message>
<message>
<source>The drains serve {share:.1%} of {area:.2f} ha.</source>
<translation>Дрени осушують {share:.1%} із {area:.2f} га.</translation>
</message>
<message>
<source>The drawing has 3D lines, with a layer for each size.</source>
<translation>Креслення містить тривимірні лінії, з окремим шаром для кожного типорозміру.</translation>
</message>
<message>
<source>The end at {place} is {value:.2f} m from another network. Join it, or increase Snapping distance (SNAP).</source>
<translation>Кінець у точці {place} лежить за {value:.2f} м від іншої мережі. Приєднайте його або збільште параметр Відстань прив’язки (SNAP).</translation>
</message>
<message>
<source>The end of a line is joined to any other line within this distance.</source>
<translation>Кінець лінії приєднується до будь-якої іншої лінії в межах цієї відстані.</translation>
</message>
<message>
<source>The expression "{text}" gives no value. Correct it.</source>
<translation>Вираз «{text}» не дає значення. Виправте його.</translation>
</message>
<message>
<source>The falling water table did not converge in the field at {place}, so that field is left out of DAYS.</source>
<translation>Розрахунок зниження рівня ґрунтових вод на полі в точці {place} не зійшовся, тому це поле не ввійшло до растра DAYS.</translation>
</message>
<message>
<source>The features must be points. Choose a point layer.</source>
<translation>Об’єкти мають бути точками. Виберіть точковий шар.</translation>
</message>
<message>
<source>The field "{field}" holds no numbers. Choose another field.</source>
<translation>Поле «{field}» не містить чисел. Виберіть інше поле.</translation>
</message>
<message>
<source>The field "{field}" seems to hold the real values. Choose it as {parameter}.</source>
<translation>Схоже, що поле «{field}» містить справжні значення. Виберіть його як параметр {parameter}.</translation>
</message>
<message>
<source>The field holds no, false or 0 for solid pipe. If no field is chosen, all pipes are perforated.</source>
<translation>Для глухої труби поле містить «ні», false або 0. Якщо поле не вибрано, усі труби вважаються перфорованими.</translation>
</message>
<message>
<source>The field {field} is empty, so it counts as yes.</source>
<translation>Поле {field} порожнє, тому взято «так».</translation>
</message>
<message>
<source>The field {field} is empty, so the default is used.</source>
<translation>Поле {field} порожнє, тому взято типове значення.</translation>
</message>
<message>
<source>The field {field} is empty, so {value} is used.</source>
<translation>Поле {field} порожнє, тому взято {value}.</translation>
</message>
<message>
<source>The field {name} is not laid out. {reason}</source>
<translation>Дренаж на полі {name} не розміщено. {reason}</translation>
</message>
<message>
<source>The fields are polygons or closed lines of any shape, and may have holes.</source>
<translation>Поля задаються полігонами або замкненими лініями будь-якої форми й можуть мати отвори.</translation>
</message>
<message>
<source>The file "{path}" is not a result of a batch, and would be lost. Rename the job, or move the file.</source>
<translation>Файл «{path}» не є результатом пакета, і його було б втрачено. Перейменуйте завдання або перемістіть файл.</translation>
</message>
<message>
<source>The file "{path}" is {what}, and would be lost. Rename the job, or move the file.</source>
<translation>Файл «{path}» — це {what}, і його було б втрачено. Перейменуйте завдання або перемістіть файл.</translation>
</message>
<message>
<source>The file's coordinates are in the CRS of the drains.</source>
<translation>Координати у файлі наведено в системі координат дрен.</translation>
</message>
<message>
<source>The flow has no points to enter at. Choose INLETS too.</source>
<translation>Немає точок, у яких надходила б ця витрата. Виберіть також шар INLETS.</translation>
</message>
<message>
<source>The flow is slower than the non-silting velocity of {value:.2f} m/s.</source>
<translation>Швидкість течії менша за незамулювальну ({value:.2f} м/с).</translation>
</message>
<message>
<source>The flow is slower than {value:.2f} m/s in places, but at least 90% of the length is kept clean.</source>
<translation>Швидкість течії місцями менша за {value:.2f} м/с, але щонайменше 90% довжини не замулюється.</translation>
</message>
<message>
<source>The flow is steady, and the water table is taken as given: the drains do not lower it.</source>
<translation>Рух усталений, а рівень ґрунтових вод узято як заданий: дрени його не знижують.</translation>
</message>
<message>
<source>The flow is steady.</source>
<translation>Рух усталений.</translation>
</message>
<message>
<source>The folder holds no layouts. Choose one with files of these kinds: {kinds}.</source>
<translation>У теці немає схем. Виберіть теку з файлами таких типів: {kinds}.</translation>
</message>
<message>
<source>The friction law decides which coefficient the roughness is.</source>
<translation>Закон опору визначає, яким саме коефіцієнтом задається шорсткість.</translation>
</message>
<message>
<source>The grade of {count} of the drains is adverse only because the ground rises over them. If they were laid to grade, or will be, set INVERT_SOURCE to "Laid to grade".</source>
<translation>Деякі дрени ({count}) мають зворотний похил лише тому, що над ними піднімається поверхня землі. Якщо їх укладено або буде укладено з похилом, виберіть у параметрі INVERT_SOURCE варіант «Укладено з похилом».</translation>
</message>
<message>
<source>The ground is read from this elevation model at every metre along the drains.</source>
<translation>Позначки землі зчитуються з цієї моделі рельєфу через кожен метр уздовж дрен.</translation>
</message>
<message>
<source>The ground levels are from the DEM. Check them on site before you dig.</source>
<translation>Позначки землі взято з ЦМР. Перевірте їх на місці, перш ніж копати.</translation>
</message>
<message>
<source>The impermeable layer lies too high for any drain to give the target depth.</source>
<translation>Водотрив лежить так високо, що жодна дрена не забезпечить норми осушення.</translation>
</message>
<message>
<source>The inflow per metre of drain is k·z/Φ. If Φ is not set, it comes from Hooghoudt's equation.</source>
<translation>Приплив на метр дрени дорівнює k·z/Φ. Якщо Φ не задано, він визначається за рівнянням Хугхаудта.</translation>
</message>
<message>
<source>The inflow to each drain depends on the water level in that drain, so soil and pipes are solved together.</source>
<translation>Приплив до кожної дрени залежить від рівня води в ній, тому ґрунт і труби розраховано разом.</translation>
</message>
<message>
<source>The inlet at {place} has no flow. Give one here, or in INLET_FLOW_FIELD.</source>
<translation>Для водоприймального колодязя в точці {place} не задано витрати. Задайте її тут або через параметр INLET_FLOW_FIELD.</translation>
</message>
<message>
<source>The inlet at {place} is on a skipped drain, so its {litres:.3g} l/s are left out.</source>
<translation>Водоприймальний колодязь у точці {place} стоїть на пропущеній дрені, тому його {litres:.3g} л/с не враховано.</translation>
</message>
<message>
<source>The input "{path}" has just been replaced, to finish a run that was interrupted. Load it again, and repeat this run.</source>
<translation>Вхідний файл «{path}» щойно замінено, щоб завершити перерваний запуск. Завантажте його знову й повторіть цей запуск.</translation>
</message>
<message>
<source>The invert rises {value:.2f} m along the flow.</source>
<translation>Лоток піднімається за течією на {value:.2f} м.</translation>
</message>
<message>
<source>The inverts are about {invert:.1f} m, but the land is at about {land:.1f} m.</source>
<translation>Позначки лотка становлять близько {invert:.1f} м, а поверхня землі лежить приблизно на {land:.1f} м.</translation>
</message>
<message>
<source>The inverts are measured from the ground. Choose a DEM, or set INVERT_SOURCE to fields or vertex Z.</source>
<translation>Позначки лотка відлічуються від поверхні землі. Виберіть ЦМР або задайте в параметрі INVERT_SOURCE поля чи Z вершин.</translation>
</message>
<message>
<source>The inverts are to come from two fields. Choose both fields.</source>
<translation>Позначки лотка мають братися з двох полів. Виберіть обидва поля.</translation>
</message>
<message>
<source>The job "{name}" failed. {reason}</source>
<translation>Завдання «{name}» не вдалося. {reason}</translation>
</message>
<message>
<source>The land is too low for a pipe to reach it with enough cover. It needs a lower or nearer outlet, a greater depth, or a pump.</source>
<translation>Ділянка лежить надто низько, щоб труба дійшла до неї з достатньою засипкою. Потрібне нижче чи ближче гирло, більша глибина або насос.</translation>
</message>
<message>
<source>The land is too small or too narrow for a lateral of its own.</source>
<translation>Ділянка замала або завузька для окремої дрени.</translation>
</message>
<message>
<source>The land lies within the clearance around an obstacle.</source>
<translation>Ділянка лежить у межах відступу від перешкоди.</translation>
</message>
<message>
<source>The layer has no CRS that fits its coordinates. It lies nowhere near the site in that of any other layer, nor as longitude and latitude. Assign the right CRS to it.</source>
<translation>Шар не має системи координат, яка відповідала б його координатам. Він лежить далеко від ділянки і в системі будь-якого іншого шару, і як довгота та широта. Призначте йому правильну систему координат.</translation>
</message>
<message>
<source>The layer has no CRS, so it is read as longitude and latitude on WGS 84.</source>
<translation>Шар не має системи координат, тому його прочитано як довготу та широту у WGS 84.</translation>
</message>
<message>
<source>The layer has no CRS, so it takes that of {name}.</source>
<translation>Шар не має системи координат, тому взято систему координат {name}.</translation>
</message>
<message>
<source>The layer has no CRS. Its coordinates are taken as metres.</source>
<translation>Шар не має системи координат. Його координати вважаються метрами.</translation>
</message>
<message>
<source>The layer has no lines, and no polygons of water beside the land. Choose a layer of ditches.</source>
<translation>У шарі немає ні ліній, ні полігонів води поруч із ділянкою. Виберіть шар каналів.</translation>
</message>
<message>
<source>The layer has no lines. Choose a line layer.</source>
<translation>У шарі немає ліній. Виберіть лінійний шар.</translation>
</message>
<message>
<source>The layer has no polygons and no closed lines. Choose a layer of boundaries.</source>
<translation>У шарі немає ні полігонів, ні замкнених ліній. Виберіть шар меж.</translation>
</message>
<message>
<source>The layer is read-only.</source>
<translation>Шар доступний лише для читання.</translation>
</message>
<message>
<source>The layer is too large. The limits are 2 million lines, 50 million vertices and 500,000 km. Split it by catchment, or simplify its lines.</source>
<translation>Шар завеликий. Допускається не більше ніж 2 мільйони ліній, 50 мільйонів вершин і 500 000 км. Розділіть його за водозборами або спростіть лінії.</translation>
</message>
<message>
<source>The layer is unchanged.</source>
<translation>Шар не змінено.</translation>
</message>
<message>
<source>The layer of outlets is read-only. Choose another, or none.</source>
<translation>Шар гирл лише для читання. Виберіть інший або жодного.</translation>
</message>
<message>
<source>The layer's CRS is in degrees, but its coordinates are not. Assign the right CRS to the layer.</source>
<translation>Система координат шару використовує градуси, але його координати задано не в градусах. Призначте шару правильну систему координат.</translation>
</message>
<message>
<source>The level is {gap:.1f} m above the ground at {place}. Check it for a typing error. It must be an elevation in HEIGHT_UNIT, with the same datum as the DEM.</source>
<translation>Рівень на {gap:.1f} м вищий за поверхню землі в точці {place}. Перевірте, чи немає в ньому описки. Це має бути позначка в тій самій системі висот, що й ЦМР, в одиницях, які визначає параметр HEIGHT_UNIT.</translation>
</message>
<message>
<source>The level is {gap:.1f} m under the bed of the ditch that the DEM shows at {place}. Check that it is an elevation in the DEM's datum, and not a depth. If it is right, check that the ditch is really that deep.</source>
<translation>Рівень на {gap:.1f} м нижчий за дно каналу, яке видно на ЦМР у точці {place}. Перевірте, чи це позначка в системі висот ЦМР, а не глибина. Якщо він правильний, перевірте, чи канал справді такий глибокий.</translation>
</message>
<message>
<source>The level is {gap:.1f} m under the lowest ground at {place}. Give an elevation in HEIGHT_UNIT, with the same datum as the DEM, and not a depth.</source>
<translation>Рівень на {gap:.1f} м нижчий за найнижчу поверхню землі біля точки {place}. Задайте позначку, а не глибину, в тій самій системі висот, що й ЦМР, в одиницях, які визначає параметр HEIGHT_UNIT.</translation>
</message>
<message>
<source>The levels in the drawing are in the unit of its CRS, and not in HEIGHT_UNIT.</source>
<translation>Позначки в кресленні подано в одиницях його системи координат, а не в тих, які визначає параметр HEIGHT_UNIT.</translation>
</message>
<message>
<source>The line at {place} cannot be checked: its invert, its diameter or the ground is unknown.</source>
<translation>Лінію в точці {place} не можна перевірити: невідомий її лоток, діаметр або поверхня землі.</translation>
</message>
<message>
<source>The line at {place} was added, and has not been designed.</source>
<translation>Лінію в точці {place} додано, але не запроєктовано.</translation>
</message>
<message>
<source>The line lies this deep under the river's level. Give it in the height unit.</source>
<translation>Лінія лежить на такій глибині під рівнем води в річці. Задайте її в одиницях висоти.</translation>
</message>
<message>
<source>The lines are drawn downstream. Their Z is the invert, in the height unit.</source>
<translation>Лінії спрямовано за течією. Їхнє Z — позначка лотка в одиницях висоти.</translation>
</message>
<message>
<source>The lines are joined, split at junctions, and drawn downstream.</source>
<translation>Лінії з’єднано, розрізано у вузлах і спрямовано за течією.</translation>
</message>
<message>
<source>The lines are split where the size changes, drawn downstream and assessed. Their Z is the invert.</source>
<translation>Лінії розрізано там, де змінюється типорозмір, спрямовано за течією й оцінено. Їхнє Z — позначка лотка.</translation>
</message>
<message>
<source>The lines fork at {place}. All water is sent along the shortest route.</source>
<translation>Лінії розгалужуються в точці {place}. Усю воду спрямовано найкоротшим шляхом.</translation>
</message>
<message>
<source>The lines have no Z, or it is all zero. Take inverts from the DEM or from fields.</source>
<translation>Лінії не мають Z, або воно скрізь нульове. Візьміть позначки лотка з ЦМР або з полів.</translation>
</message>
<message>
<source>The measured spacing is over 50 m for {count} of the drains, and reaches {spacing:.0f} m. Each is assumed to drain all the land up to halfway to its neighbours. If it does not, give SPACING.</source>
<translation>Для деяких дрен ({count}) виміряна відстань між дренами перевищує 50 м і сягає {spacing:.0f} м. Прийнято, що кожна з них осушує всю смугу до половини відстані до сусідніх. Якщо це не так, задайте параметр SPACING.</translation>
</message>
<message>
<source>The optimal diameter is the smallest that carries, full-bore, the flow that would arrive if no pipe held water back.</source>
<translation>Оптимальний діаметр — найменший, що повним перерізом пропускає витрату, яка надійшла б, якби жодна труба не підпирала воду.</translation>
</message>
<message>
<source>The outlet at {place} is far from the designed one, so it does not keep that outlet's level. Give DITCH_LEVEL or OUTLET_INVERT.</source>
<translation>Гирло в точці {place} далеко від проєктного, тому не зберігає його позначки. Задайте параметр DITCH_LEVEL або OUTLET_INVERT.</translation>
</message>
<message>
<source>The outlet at {place} is uncertain: it could also be at {other}. Set Outlets (OUTLETS) or Ditches (DITCHES).</source>
<translation>Гирло в точці {place} визначено непевно: воно може бути й у точці {other}. Задайте параметр Гирла (OUTLETS) або Канали (DITCHES).</translation>
</message>
<message>
<source>The outlet at {place} is {value:.2f} m below its lowest allowed invert.</source>
<translation>Гирло в точці {place} на {value:.2f} м нижче за найнижчий допустимий лоток.</translation>
</message>
<message>
<source>The outlet at {place} is {value:.2f} m below the bed of the ditch.</source>
<translation>Гирло в точці {place} на {value:.2f} м нижче за дно каналу.</translation>
</message>
<message>
<source>The outlet at {place} is {value:.2f} m under water.</source>
<translation>Гирло в точці {place} на {value:.2f} м під водою.</translation>
</message>
<message>
<source>The outlet may lie no lower than {value:.2f} m, which reduces the cover.</source>
<translation>Гирло не може лежати нижче за {value:.2f} м, через що зменшується засипка.</translation>
</message>
<message>
<source>The outlet's invert stays this high above the ditch's water, or above its bed in the DEM if no level is known. Give it in the height unit.</source>
<translation>Лоток гирла розташовується на такій висоті над рівнем води в каналі, а якщо рівень невідомий — над його дном за ЦМР. Задайте значення в одиницях висоти.</translation>
</message>
<message>
<source>The picture could not be saved there.</source>
<translation>Не вдалося зберегти зображення в цьому місці.</translation>
</message>
<message>
<source>The pipe costs {cost:.2f} in all.</source>
<translation>Загальна вартість труб: {cost:.2f}.</translation>
</message>
<message>
<source>The pipe is too narrow: the design flow needs {mm:.0f} mm.</source>
<translation>Труба завузька: для розрахункової витрати потрібно {mm:.0f} мм.</translation>
</message>
<message>
<source>The pipe is wide enough, but backwater from {name} keeps it full.</source>
<translation>Діаметр труби достатній, але через підпір від дрени {name} вона заповнена повністю.</translation>
</message>
<message>
<source>The pipes also carry the whole INLET_FLOW of {flow} {unit}, as in an assessment. Of that, {from_ponds} {unit} come from ponds, and are part of the drains in the balance. The rest is taken to come from outside the fields. If it does not, lower INLET_FLOW.</source>
<translation>Труби також несуть повну витрату INLET_FLOW, {flow} {unit}, як і під час перевірки. З неї {from_ponds} {unit} надходять із затоплених западин і входять у балансі до дрен. Решту вважають такою, що надходить з-поза полів. Якщо це не так, зменште INLET_FLOW.</translation>
</message>
<message>
<source>The pipes are sized for {rate:.1f} mm/day over {area:.2f} ha.</source>
<translation>Труби розраховано на {rate:.1f} мм/добу з площі {area:.2f} га.</translation>
</message>
<message>
<source>The pipes are under pressure. Use larger pipes, or remove a sag.</source>
<translation>Труби працюють під напором. Візьміть труби більшого діаметра або усуньте просідання.</translation>
</message>
<message>
<source>The pipes cannot keep this grade. Lower it, or check the outlet's level.</source>
<translation>Труби не можуть витримати цей похил. Зменште його або перевірте позначку гирла.</translation>
</message>
<message>
<source>The point list has its elevations in HEIGHT_UNIT, but its coordinates in another unit. An instrument may read all in one unit, so choose a TARGET_CRS in the height unit.</source>
<translation>У списку точок позначки подано в одиницях, які визначає параметр HEIGHT_UNIT, а координати — в інших. Прилад може прочитати все в одних одиницях, тому виберіть як параметр TARGET_CRS систему координат в одиницях висот.</translation>
</message>
<message>
<source>The pressure head in the pipe is {value:.2f} m above the ground.</source>
<translation>Напір у трубі на {value:.2f} м вищий за поверхню землі.</translation>
</message>
<message>
<source>The process that ran this job died. Run it alone to see why.</source>
<translation>Процес, що виконував це завдання, аварійно завершився. Запустіть завдання окремо, щоб побачити причину.</translation>
</message>
<message>
<source>The published closed form can underestimate the flow badly. Use it only for comparison.</source>
<translation>Опублікована формула може значно занижувати витрату. Використовуйте її лише для порівняння.</translation>
</message>
<message>
<source>The published formulas (eqs. 12 and 13) ignore the water balance. They hold only at the maximum velocity, under a level water table.</source>
<translation>Опубліковані формули (12 і 13) не враховують водного балансу. Вони чинні лише за максимальної швидкості й горизонтального рівня ґрунтових вод.</translation>
</message>
<message>
<source>The raster cannot be read. Check that its file is complete and undamaged.</source>
<translation>Растр не вдається прочитати. Перевірте, чи його файл повний і не пошкоджений.</translation>
</message>
<message>
<source>The raster has no data under any drain. Check that it covers them, and that the CRS of both layers is right.</source>
<translation>Растр не має даних під жодною дреною. Перевірте, чи він їх покриває і чи правильні системи координат обох шарів.</translation>
</message>
<message>
<source>The raster is read in the unit that it declares, or else in the unit of conductivity that you choose. A value from an attribute field overrides it.</source>
<translation>Растр читається в одиницях, які він сам указує, а інакше — у вибраних одиницях коефіцієнта фільтрації. Значення з поля атрибутів має перевагу.</translation>
</message>
<message>
<source>The raster's values are higher than any land.</source>
<translation>Значення растра перевищують висоту будь-якої місцевості.</translation>
</message>
<message>
<source>The raster's values are too large for a conductivity. Check K_UNIT.</source>
<translation>Значення растра завеликі для коефіцієнта фільтрації. Перевірте параметр K_UNIT.</translation>
</message>
<message>
<source>The report is one HTML file, with its plots inside it.</source>
<translation>Звіт — це один файл HTML із вбудованими графіками.</translation>
</message>
<message>
<source>The requested velocity cannot be held. The design uses the highest possible, {value:.3f} m/s.</source>
<translation>Задану швидкість утримати неможливо. У проєкті прийнято максимальну: {value:.3f} м/с.</translation>
</message>
<message>
<source>The results cannot be written back. {reason} {state} Use "Assess a drainage network", which writes a new layer.</source>
<translation>Результати не вдається записати в шар. {reason} {state} Скористайтеся алгоритмом «Оцінити дренажну мережу», який створює новий шар.</translation>
</message>
<message>
<source>The row has a different unit from the dialog, which supplies {names}. Give those values in the row too.</source>
<translation>У рядку задано іншу одиницю, ніж у діалозі, але значення {names} узято з діалогу. Задайте це значення також у рядку.</translation>
</message>
<message>
<source>The same factor applies to the line and to the column.</source>
<translation>Той самий коефіцієнт застосовується і до лінії, і до колони.</translation>
</message>
<message>
<source>The same land, soil and ditches, without the drains and with them.</source>
<translation>Та сама ділянка, ґрунт і канали без дрен і з ними.</translation>
</message>
<message>
<source>The scipy of this QGIS has only an older solver, which could not grade these drains. Use a QGIS that has scipy 1.6 or later, or grade one network at a time.</source>
<translation>Бібліотека scipy у цьому QGIS має лише старіший розв’язувач, і він не зміг призначити похили цим дренам. Скористайтеся QGIS зі scipy 1.6 чи новішою або проєктуйте по одній мережі.</translation>
</message>
<message>
<source>The sediment does not move: scouring needs {value:.2f} m/s.</source>
<translation>Наноси не рухаються: для змиву потрібна швидкість {value:.2f} м/с.</translation>
</message>
<message>
<source>The sediment moves when the wall shear passes Shields' threshold for loose quartz grains. Cohesive deposits need more.</source>
<translation>Наноси рухаються, коли дотичне напруження на стінці перевищує поріг Шильдса для незв’язних кварцових частинок. Зв’язні відклади потребують більшого.</translation>
</message>
<message>
<source>The selection or the filter of INPUT cuts a network, as at {place}. What is left out brings no water and holds none back, so select whole networks.</source>
<translation>Вибірка або фільтр INPUT розрізає мережу, зокрема в точці {place}. Вилучена частина не дає води й не створює підпору, тож вибирайте мережі цілком.</translation>
</message>
<message>
<source>The site lies where {crs} distorts lengths by {share:.0%}. Lengths are corrected; check that the layer's CRS is right.</source>
<translation>Дрени лежать там, де {crs} спотворює довжини на {share:.0%}. Довжини виправлено; перевірте систему координат шару.</translation>
</message>
<message>
<source>The size does not change again within this length, so a shorter drain has one size.</source>
<translation>У межах цієї довжини типорозмір не змінюється повторно, тому коротша дрена має один типорозмір.</translation>
</message>
<message>
<source>The size of the pipe at {place} is unclear: sd_dn is empty or unknown, or does not agree with sd_d_mm.</source>
<translation>Розмір труби в точці {place} незрозумілий: sd_dn порожнє, невідоме або не узгоджується з sd_d_mm.</translation>
</message>
<message>
<source>The soil is assumed to have a conductivity of {value}.</source>
<translation>Прийнято, що коефіцієнт фільтрації ґрунту дорівнює {value}.</translation>
</message>
<message>
<source>The soil is no deeper than the design water table, so no spacing can drain it. Check the soil depth, or reduce GROUNDWATER_DEPTH.</source>
<translation>Водотрив залягає не глибше за проєктний рівень ґрунтових вод, тому ґрунт не осушити за жодної відстані між дренами. Перевірте потужність ґрунту або зменште GROUNDWATER_DEPTH.</translation>
</message>
<message>
<source>The soil is poorly permeable: it would need drains {spacing:.1f} m apart.</source>
<translation>Ґрунт малопроникний: дрени довелося б укладати через {spacing:.1f} м.</translation>
</message>
<message>
<source>The solver did not converge for {count} of the drains. They are marked as unsolved, and are left out of the total flow.</source>
<translation>Для деяких дрен ({count}) розрахунок не зійшовся. Їх позначено як нерозраховані й не включено до загальної витрати.</translation>
</message>
<message>
<source>The solver did not converge on this network, so no flow is given.</source>
<translation>Розрахунок цієї мережі не зійшовся, тому витрату не наведено.</translation>
</message>
<message>
<source>The spacing suits this soil, but this place lies beyond the last drains, or gets water from other land. Add a drain here, or make one longer.</source>
<translation>Відстань між дренами відповідає ґрунту, але це місце лежить за останніми дренами або отримує воду з інших ділянок. Додайте тут дрену або подовжте наявну.</translation>
</message>
<message>
<source>The suggested catalogue size is rougher ({value:g}) than assumed, so it is too small.</source>
<translation>Запропонований типорозмір каталогу має більшу шорсткість ({value:g}), ніж прийнято, тому він замалий.</translation>
</message>
<message>
<source>The table has no rows under its header. Add some.</source>
<translation>У таблиці немає рядків під заголовком. Додайте їх.</translation>
</message>
<message>
<source>The table is not in UTF-8, so it is read as {name}. If its names look wrong, save it as UTF-8.</source>
<translation>Таблиця не в UTF-8, тому її прочитано як {name}. Якщо назви спотворено, збережіть її в UTF-8.</translation>
</message>
<message>
<source>The taper is too narrow for the drains that join it, as it ignores their flow. Size this pipe instead.</source>
<translation>Дрена змінного діаметра завузька для приєднаних до неї дрен, бо їхню витрату не враховано. Натомість підберіть діаметр цієї труби.</translation>
</message>
<message>
<source>The vacuum draws the water this high above the river. Give it in the height unit.</source>
<translation>Вакуум піднімає воду на таку висоту над рівнем річки. Задайте її в одиницях висоти.</translation>
</message>
<message>
<source>The value is less than MIN_COVER plus the diameter. Raise it, or reduce the cover.</source>
<translation>Значення менше за суму параметра MIN_COVER і діаметра. Збільште його або зменште засипку.</translation>
</message>
<message>
<source>The value must be a whole number.</source>
<translation>Значення має бути цілим числом.</translation>
</message>
<message>
<source>The value must be less than V_MAX. Lower it, or raise the maximum.</source>
<translation>Значення має бути меншим за параметр V_MAX. Зменште його або збільште максимальну швидкість.</translation>
</message>
<message>
<source>The water at the outlet or in the ditch stands too high.</source>
<translation>Вода в гирлі або в каналі стоїть зависоко.</translation>
</message>
<message>
<source>The water divides between two outlets at {place}.</source>
<translation>У точці {place} вода ділиться між двома гирлами.</translation>
</message>
<message>
<source>The water in the column drops {value:.2f} m below the line, which lets air in.</source>
<translation>Вода в колоні опускається на {value:.2f} м нижче за лінію, через що в лінію потрапляє повітря.</translation>
</message>
<message>
<source>The water moves as one rigid column, with friction, local losses and the resistance of the air tube.</source>
<translation>Вода рухається як один жорсткий стовп, з тертям, місцевими опорами й опором трубки для зриву вакууму.</translation>
</message>
<message>
<source>The water needs a way out. Choose a layer of outlet points, or give DITCHES.</source>
<translation>Воду треба кудись відвести. Виберіть шар точок гирл або задайте параметр DITCHES.</translation>
</message>
<message>
<source>The water reaches {value:.2f} m/s, which is above the maximum velocity.</source>
<translation>Швидкість води сягає {value:.2f} м/с і перевищує максимальну допустиму.</translation>
</message>
<message>
<source>The water table did not converge in the field at {place}, so that field is left out of the rasters and totals. Try another value of CELL.</source>
<translation>Розрахунок рівня ґрунтових вод на полі в точці {place} не зійшовся, тому це поле не ввійшло до растрів і підсумків. Спробуйте інше значення параметра CELL.</translation>
</message>
<message>
<source>The water table did not converge. Try another cell size.</source>
<translation>Розрахунок рівня ґрунтових вод не зійшовся. Спробуйте інший розмір комірки.</translation>
</message>
<message>
<source>The water table is at about {value:.1f} m, but the land is at about {land:.1f} m. Check GROUNDWATER_KIND and GROUNDWATER_SCALE, and that the rasters share a datum.</source>
<translation>Рівень ґрунтових вод становить близько {value:.1f} м, а поверхня землі лежить приблизно на {land:.1f} м. Перевірте параметри GROUNDWATER_KIND і GROUNDWATER_SCALE, а також чи обидва рівні задано в одній системі висот.</translation>
</message>
<message>
<source>The water table is at or above the ground along most drains. Check that the DEM and GROUNDWATER are the right way round.</source>
<translation>Уздовж більшості дрен ґрунтові води стоять на рівні поверхні землі або вище. Перевірте, чи не переплутано ЦМР і растр GROUNDWATER.</translation>
</message>
<message>
<source>The water table is found within these polygons. If they are not given, it is found within half a spacing of the drains.</source>
<translation>Рівень ґрунтових вод визначається в межах цих полігонів. Якщо їх не задано, він визначається у смузі довкола дрен завширшки в половину відстані між ними.</translation>
</message>
<message>
<source>The water table is given as a depth, which needs the ground. Choose a DEM.</source>
<translation>Рівень ґрунтових вод задано глибиною, а для цього потрібен рельєф. Виберіть ЦМР.</translation>
</message>
<message>
<source>The water table is kept this deep midway between the drains. Give it in the height unit.</source>
<translation>На такій глибині підтримується рівень ґрунтових вод посередині між дренами. Задайте її в одиницях висоти.</translation>
</message>
<message>
<source>The water table is {value:.2f} m above the ground.</source>
<translation>Рівень ґрунтових вод на {value:.2f} м вищий за поверхню землі.</translation>
</message>
<message>
<source>The water table must be above the drains. Give a value that is less than DEPTH.</source>
<translation>Рівень ґрунтових вод має бути вищим за дрени. Задайте значення, менше за параметр DEPTH.</translation>
</message>
<message>
<source>The wheel zooms, and a double click shows it all.</source>
<translation>Коліщатко змінює масштаб, подвійне клацання показує все.</translation>
</message>
<message>
<source>The working copy of the layer's file could not be opened.</source>
<translation>Не вдалося відкрити робочу копію файлу шару.</translation>
</message>
<message>
<source>The {shown} worst networks follow. {count} more are left out.</source>
<translation>Далі наведено найгірші мережі: {shown}. Не показано: {count}.</translation>
</message>
<message>
<source>There are no drains, so INLETS is not used.</source>
<translation>Дрен немає, тому INLETS не використано.</translation>
</message>
<message>
<source>There are no features. Check the layer's filter and the selection.</source>
<translation>Об’єктів немає. Перевірте фільтр шару та вибірку.</translation>
</message>
<message>
<source>There are {count} more defects.</source>
<translation>Інших дефектів: {count}.</translation>
</message>
<message>
<source>There is a fault in line {line}, column {column}: {reason}</source>
<translation>У рядку {line}, стовпці {column} є помилка: {reason}</translation>
</message>
<message>
<source>There is a point at each network's outlet, with its flow, pipe length, drained area and drainage rate.</source>
<translation>У гирлі кожної мережі є точка з її витратою, довжиною труб, осушуваною площею та модулем дренажного стоку.</translation>
</message>
<message>
<source>There is a point for each problem, with the most serious kinds first.</source>
<translation>Кожну проблему позначено точкою; найсерйозніші види проблем ідуть першими.</translation>
</message>
<message>
<source>There is no DEM, so the ground is taken to lie DEPTH above the inverts, and the depth of the soil is measured from there.</source>
<translation>ЦМР не задано, тому прийнято, що поверхня землі лежить вище за лотки на величину DEPTH, і потужність ґрунту відлічено від неї.</translation>
</message>
<message>
<source>There is no column "{column}". Add it to the header row.</source>
<translation>Немає стовпця «{column}». Додайте його в рядок заголовка.</translation>
</message>
<message>
<source>There is no field "{field}". Choose one of: {fields}.</source>
<translation>Немає поля «{field}». Виберіть одне з таких: {fields}.</translation>
</message>
<message>
<source>There is no land to map. Choose the drains, or give FIELDS, or both.</source>
<translation>Немає ділянки для карти. Виберіть дрени, вкажіть FIELDS або зробіть і те, і те.</translation>
</message>
<message>
<source>There is no outlet or ditch within 1 km.</source>
<translation>У межах 1 км немає ні гирла, ні каналу.</translation>
</message>
<message>
<source>There is not enough memory for this layer. Run it in parts.</source>
<translation>Для цього шару бракує пам’яті. Опрацюйте його частинами.</translation>
</message>
<message>
<source>There is too much land. The limits are 150 km of lateral for fields that share their pipes, 3,000 km in all, and 10 km from edge to edge of a field. Split the land, or check SPACING and the layer's CRS.</source>
<translation>Забагато землі. Межі: 150 км дрен для полів зі спільними трубами, 3000 км загалом і 10 км від краю до краю поля. Поділіть землю або перевірте параметр SPACING і систему координат шару.</translation>
</message>
<message>
<source>There would be too many cells of {cell:g} m. Give at least {minimum:.1f} m, or run fewer fields.</source>
<translation>Комірок розміром {cell:g} м було б забагато. Задайте щонайменше {minimum:.1f} м або розраховуйте менше полів.</translation>
</message>
<message>
<source>These are the gravity lines from the river to the well. Only their length is used.</source>
<translation>Це самопливні лінії від річки до колодязя. Використовується лише їхня довжина.</translation>
</message>
<message>
<source>These costs are estimates for comparing layouts. Besides the pipe itself, they count digging at the price of the smallest pipe, each junction as {junction:g} m of that pipe, and each outlet as {outlet:g} m.</source>
<translation>Ці вартості є орієнтовними й призначені для порівняння схем. Окрім самих труб, у них враховано копання за ціною найменшої труби, кожне з’єднання як {junction:g} м такої труби і кожне гирло як {outlet:g} м.</translation>
</message>
<message>
<source>These drains are used by the jobs that name no layout of their own.</source>
<translation>Ці дрени використовуються в завданнях, для яких не вказано власної схеми.</translation>
</message>
<message>
<source>These drains have no inverts. Run "Design drawn drains" first.</source>
<translation>Ці дрени не мають позначок лотка. Спершу запустіть алгоритм «Запроєктувати накреслені дрени».</translation>
</message>
<message>
<source>These files have not been tested on any drainage machine. Check them on yours before you dig.</source>
<translation>Ці файли не випробувано на жодному дреноукладачі. Перевірте їх на своєму, перш ніж копати.</translation>
</message>
<message>
<source>These mains keep their place on the map, but are graded and sized again.</source>
<translation>Ці колектори зберігають своє положення на карті, але їхні похили й діаметри визначаються заново.</translation>
</message>
<message>
<source>These outputs have been replaced already: {paths}. The next run that writes to one of the folders will replace the others.</source>
<translation>Ці результати вже замінено: {paths}. Решту замінить наступний запуск, який записуватиме в одну з цих тек.</translation>
</message>
<message>
<source>These points bring in water from surface inlets, springs or land upstream. Each must lie within 10 m of a drain.</source>
<translation>У цих точках надходить вода з поглиначів поверхневих вод, джерел або вищих земель. Кожна точка має лежати в межах 10 м від дрени.</translation>
</message>
<message>
<source>These polygons give the soil's conductivity, its depth, or both. They need not match the fields or cover them. They override the raster and the numbers, but not a feature's own field.</source>
<translation>Ці полігони задають коефіцієнт фільтрації ґрунту, його потужність або обидві величини. Вони не мусять збігатися з полями чи покривати їх. Вони мають перевагу над растром і числами, але не над власним атрибутивним полем об’єкта.</translation>
</message>
<message>
<source>These polygons show the land that is more than 0.75 spacings from perforated pipe, and say why.</source>
<translation>Ці полігони показують ділянки, віддалені від перфорованої труби більш як на 0,75 відстані між дренами, із зазначенням причини.</translation>
</message>
<message>
<source>They are staked out in {crs}. Set TARGET_CRS to the projected CRS that is used on site.</source>
<translation>Їх розбито в {crs}. Задайте як параметр TARGET_CRS проєкційну систему координат, якою користуються на об'єкті.</translation>
</message>
<message>
<source>Thickness of the screen's bars</source>
<translation>Товщина стрижнів решітки</translation>
</message>
<message>
<source>Things to avoid</source>
<translation>Перешкоди</translation>
</message>
<message>
<source>This CSV file has the columns name and inner_mm. It may also have roughness, and price per metre.</source>
<translation>Цей файл CSV має стовпці name та inner_mm. Він може також мати стовпці roughness і price (ціна за метр).</translation>
</message>
<message>
<source>This KML file has a line for each run.</source>
<translation>Цей файл KML містить лінію для кожної траси.</translation>
</message>
<message>
<source>This QGIS cannot safely share an open database with Python. Remove the file's layers from the project first.</source>
<translation>Ця збірка QGIS не може безпечно користуватися відкритою базою даних разом із Python. Спочатку вилучіть шари цього файлу з проєкту.</translation>
</message>
<message>
<source>This assesses the network, and writes the result fields onto the drains themselves. Either every drain is updated, or none is. Your own fields and style stay as they are.</source>
<translation>Алгоритм оцінює мережу й записує поля результатів у сам шар дрен. Оновлюються або всі дрени, або жодна. Ваші власні поля та стиль не змінюються.</translation>
</message>
<message>
<source>This chooses the cheapest catalogue pipes that carry the design flow. Without prices, diameter times length stands for the cost. A pipe never narrows downstream, and a long main widens in steps.</source>
<translation>Алгоритм добирає з каталогу найдешевші труби, що пропускають розрахункову витрату. Якщо цін немає, за вартість береться добуток діаметра й довжини. Униз за течією діаметр ніколи не зменшується, а довгий колектор ширшає ступенями.</translation>
</message>
<message>
<source>This designs each line as a drain that widens downstream, so that its water keeps one velocity and carries silt along its whole length.</source>
<translation>Алгоритм проєктує кожну лінію як дрену, що ширшає вниз за течією, аби вода мала сталу швидкість і виносила мул по всій довжині.</translation>
</message>
<message>
<source>This elevation model must cover the fields.</source>
<translation>Ця модель рельєфу має покривати поля.</translation>
</message>
<message>
<source>This field gives each feature its own value, in the same unit. Empty cells use the value above.</source>
<translation>Це поле задає кожному об’єкту власне значення в тих самих одиницях. Для порожніх комірок береться значення, задане вище.</translation>
</message>
<message>
<source>This field of the soil map holds the conductivity, in the unit of conductivity that you choose. A polygon whose cell is empty gives none.</source>
<translation>Це поле ґрунтової карти містить коефіцієнт фільтрації у вибраних для нього одиницях. Полігон із порожньою коміркою значення не дає.</translation>
</message>
<message>
<source>This field of the soil map holds the depth from the ground to the impermeable layer, in the height unit. A polygon whose cell is empty gives none.</source>
<translation>Це поле ґрунтової карти містить глибину від поверхні землі до водотриву, в одиницях висоти. Полігон із порожньою коміркою значення не дає.</translation>
</message>
<message>
<source>This flow is added to the water that comes from the soil.</source>
<translation>Ця витрата додається до води, що надходить із ґрунту.</translation>
</message>
<message>
<source>This gives every drain its slopes, flow, velocity and optimal diameter. It says which drains are overloaded, backed up, silting, adverse or dry.</source>
<translation>Алгоритм визначає для кожної дрени похили, витрату, швидкість і оптимальний діаметр. Він показує, які дрени перевантажені, підперті, замулюються, мають зворотний похил або сухі.</translation>
</message>
<message>
<source>This input is required. Choose a layer.</source>
<translation>Ці вхідні дані обов’язкові. Виберіть шар.</translation>
</message>
<message>
<source>This is a copy of every input feature, with the result fields added.</source>
<translation>Це копія всіх вхідних об’єктів із доданими полями результатів.</translation>
</message>
<message>
<source>This is a copy of the polygons, with the spacing and the filtration resistance Φ.</source>
<translation>Це копія полігонів із відстанню між дренами та фільтраційним опором Φ.</translation>
</message>
<message>
<source>This is a field of {layer}. Choose that layer too.</source>
<translation>Це поле шару {layer}. Виберіть також цей шар.</translation>
</message>
<message>
<source>This is a picture: its bands hold colours, not values. Choose the raster that it was drawn from.</source>
<translation>Це зображення: його канали містять кольори, а не значення. Виберіть растр, з якого його створено.</translation>
</message>
<message>
<source>This is not a table that can be read. Save it as CSV.</source>
<translation>Цей файл не вдається прочитати як таблицю. Збережіть його у форматі CSV.</translation>
</message>
<message>
<source>This is the depth of water that the drains must remove each day.</source>
<translation>Це шар води, який дрени мають відводити за добу.</translation>
</message>
<message>
<source>This is the direction of the laterals, or of a herringbone's main, clockwise from north. If it is not set, the best one is chosen.</source>
<translation>Це напрямок дрен або колектора «ялинки», відлічений за годинниковою стрілкою від півночі. Якщо його не задано, вибирається найкращий.</translation>
</message>
<message>
<source>This is the effective radius of the pipe with its envelope. If it is not set, the pipe's own radius is used.</source>
<translation>Це ефективний радіус труби разом із фільтром. Якщо його не задано, береться радіус самої труби.</translation>
</message>
<message>
<source>This is the grain size of the sediment that is to be moved.</source>
<translation>Це розмір частинок наносів, які треба зрушити.</translation>
</message>
<message>
<source>This is the land without drains.</source>
<translation>Це ділянка без дрен.</translation>
</message>
<message>
<source>This is the loss coefficient ζ from the column into the line.</source>
<translation>Це коефіцієнт місцевого опору ζ на вході з колони в лінію.</translation>
</message>
<message>
<source>This is the loss coefficient ζ of a 10° diffuser.</source>
<translation>Це коефіцієнт місцевого опору ζ дифузора з кутом 10°.</translation>
</message>
<message>
<source>This is the loss coefficient ζ of a 30° bend.</source>
<translation>Це коефіцієнт місцевого опору ζ повороту на 30°.</translation>
</message>
<message>
<source>This is the saturated hydraulic conductivity of the soil.</source>
<translation>Це коефіцієнт фільтрації насиченого ґрунту.</translation>
</message>
<message>
<source>This is the share of solids by volume. It is used together with the grain size.</source>
<translation>Це об’ємна частка твердих частинок. Вона використовується разом із розміром частинок.</translation>
</message>
<message>
<source>This is the share of the soil's volume that empties as the water table falls.</source>
<translation>Це частка об’єму ґрунту, що звільняється від води, коли рівень ґрунтових вод знижується.</translation>
</message>
<message>
<source>This is the steady rate at which rain reaches the water table.</source>
<translation>Це стала інтенсивність, з якою опади надходять до ґрунтових вод.</translation>
</message>
<message>
<source>This is the unit of the diameters that you give. Result fields are always in millimetres.</source>
<translation>Це одиниця діаметрів, які ви задаєте. Поля результатів завжди подаються в міліметрах.</translation>
</message>
<message>
<source>This is the unit of your rasters, vertex Z, depths and levels. Result fields are always metric.</source>
<translation>Це одиниця ваших растрів, Z вершин, глибин і рівнів. Поля результатів завжди подаються в метричних одиницях.</translation>
</message>
<message>
<source>This is Σζ, including 1 for the exit. If it is not set, it is summed from the fittings.</source>
<translation>Це Σζ разом з одиницею на вихід. Якщо значення не задано, воно обчислюється як сума опорів фасонних частин.</translation>
</message>
<message>
<source>This layer has the same results for each stretch between junctions, drawn downstream.</source>
<translation>Цей шар містить ті самі результати для кожної ділянки між вузлами, спрямованої за течією.</translation>
</message>
<message>
<source>This layer holds points, contours or other features, but a raster is needed. Make one from their heights with QGIS's "TIN interpolation", with cells of 1 to 5 m, and choose the result here.</source>
<translation>Цей шар містить точки, горизонталі чи інші об’єкти, а потрібен растр. Створіть його з їхніх висот інструментом QGIS «TIN інтерполяція» з комірками від 1 до 5 м і виберіть тут результат.</translation>
</message>
<message>
<source>This layer holds points, lines or polygons, but a raster is needed. Make one with QGIS's "Rasterize (vector to raster)", or give soil polygons as SOILS.</source>
<translation>Цей шар містить точки, лінії чи полігони, а потрібен растр. Створіть його інструментом QGIS «Растеризувати (вектор у растр)» або задайте ґрунтові полігони в параметрі SOILS.</translation>
</message>
<message>
<source>This layer is a picture or a web map, not a grid of values. Choose a file.</source>
<translation>Цей шар є зображенням або вебкартою, а не сіткою значень. Виберіть файл.</translation>
</message>
<message>
<source>This makes a copy of the drains that is joined, split at junctions and drawn downstream. It also marks each problem with a point: near misses, crossings, loops, duplicates, reversed lines, sags, pipes that narrow, laterals that enter too low, too little cover, and outlets that look wrong.</source>
<translation>Алгоритм створює копію дрен, з’єднану, розрізану у вузлах і спрямовану за течією. Він також позначає точкою кожну проблему: недоведені кінці, перетини, кільця, дублікати, обернені лінії, просідання, звуження труб, занизькі приєднання дрен, недостатню засипку й сумнівні гирла.</translation>
</message>
<message>
<source>This makes a finished design from a field's boundary, the DEM, and outlets or ditches. It tries many layouts of straight laterals, and takes the cheapest of those that serve the most land. It then grades and sizes that layout.</source>
<translation>Алгоритм створює готовий проєкт за межею поля, ЦМР і гирлами або каналами. Він перебирає багато схем із прямими дренами й бере найдешевшу з тих, що осушують найбільшу площу. Потім для цієї схеми призначає похили й підбирає діаметри.</translation>
</message>
<message>
<source>This many jobs run at once, in separate processes.</source>
<translation>Стільки завдань виконується одночасно, в окремих процесах.</translation>
</message>
<message>
<source>This maps the depth of the water table under a steady recharge, and the days that a saturated field takes to drain. Soil and pipes are solved together, so a narrow main, a sag or a high ditch shows as wet land. Runoff collects in closed hollows.</source>
<translation>Алгоритм будує карту глибини ґрунтових вод за сталого живлення та кількості діб, за які осушується насичене поле. Ґрунт і труби розраховуються разом, тож вузький колектор, просідання або високий рівень у каналі видно як перезволожену ділянку. Поверхневий стік збирається в замкнених западинах.</translation>
</message>
<message>
<source>This names the runs of a design, and stations each from its lower end. It writes them for CAD, for survey instruments, and as a sheet with the cut and the grade at every stake.</source>
<translation>Алгоритм дає назви трасам проєкту й розбиває пікетаж кожної від її нижнього кінця. Він записує їх для САПР, для геодезичних приладів і як відомість із глибиною виїмки та похилом на кожному пікеті.</translation>
</message>
<message>
<source>This needs the library {name}. {problem}</source>
<translation>Для цього потрібна бібліотека {name}. {problem}</translation>
</message>
<message>
<source>This output would overwrite {other}. Choose another place.</source>
<translation>Цей результат було б записано туди, де вже зберігається {other}. Виберіть інше місце.</translation>
</message>
<message>
<source>This parameter has no value. Write {name}=..., with no space before the equals sign.</source>
<translation>Цей параметр не має значення. Напишіть {name}=... без пробілу перед знаком рівності.</translation>
</message>
<message>
<source>This parameter is required. Add {name}=...</source>
<translation>Це обов’язковий параметр. Додайте {name}=...</translation>
</message>
<message>
<source>This parameter is required. Choose a folder.</source>
<translation>Це обов’язковий параметр. Виберіть теку.</translation>
</message>
<message>
<source>This printable page gives the cut and the grade at every stake.</source>
<translation>На цій сторінці для друку наведено глибину виїмки й похил на кожному пікеті.</translation>
</message>
<message>
<source>This range belongs to the law that is chosen in FRICTION.</source>
<translation>Ці межі стосуються закону, який визначає параметр FRICTION.</translation>
</message>
<message>
<source>This raster cannot be written in that format. Choose a .tif file.</source>
<translation>Цей растр не можна записати в такому форматі. Виберіть файл .tif.</translation>
</message>
<message>
<source>This raster holds the days that a saturated field takes to drain to the target depth. The value 60 means 60 or more.</source>
<translation>Цей растр показує, за скільки діб насичене поле осушується до норми осушення. Значення 60 означає 60 або більше.</translation>
</message>
<message>
<source>This raster holds the elevation of the water table midway between drains, continued across them. Use it as the water table of an assessment.</source>
<translation>Цей растр містить позначку рівня ґрунтових вод посередині між дренами, продовжену й над самими дренами. Використовуйте його як рівень ґрунтових вод для оцінювання мережі.</translation>
</message>
<message>
<source>This raster holds the elevation of the water table, or its depth below the ground.</source>
<translation>Цей растр містить позначку рівня ґрунтових вод або їхню глибину від поверхні землі.</translation>
</message>
<message>
<source>This raster holds the steady depth of the water table below the ground, in the height unit.</source>
<translation>Цей растр містить усталену глибину ґрунтових вод від поверхні землі, в одиницях висоти.</translation>
</message>
<message>
<source>This sets the inverts of whole networks together. The pipes keep the minimum grade, the minimum cover and the maximum depth, and laterals enter at or above their main. Within those limits they stay near the drain depth, with few grade breaks.</source>
<translation>Алгоритм призначає позначки лотків одразу для цілих мереж. Для труб витримуються мінімальний похил, мінімальна засипка й максимальна глибина, а дрени входять не нижче за свій колектор. У цих межах труби лежать близько до заданої глибини дрен, з небагатьма переломами похилу.</translation>
</message>
<message>
<source>This size stays clean on a grade of {value:.2%}.</source>
<translation>Цей розмір не замулюється за похилу {value:.2%}.</translation>
</message>
<message>
<source>This table gives the length, the cost and the fittings of each pipe size.</source>
<translation>У цій таблиці наведено довжину, вартість і фасонні частини для кожного типорозміру труб.</translation>
</message>
<message>
<source>This table has one row for each job, with its totals or the reason why it failed.</source>
<translation>Ця таблиця має по одному рядку на кожне завдання, з його підсумками або причиною невдачі.</translation>
</message>
<message>
<source>This total is from the published closed form. The network method gives {flow:.3f} l/s.</source>
<translation>Цей підсумок отримано за опублікованою формулою. Мережевий метод дає {flow:.3f} л/с.</translation>
</message>
<message>
<source>This turns drawn lines into a finished design. It joins them, and trims or extends a lateral that just misses its main. It then grades and sizes them in turn until the chosen pipes have their cover.</source>
<translation>Алгоритм перетворює накреслені лінії на готовий проєкт. Він з'єднує їх і вкорочує або подовжує дрену, яка трохи не потрапляє на колектор. Далі він по черзі визначає похили й розміри, доки вибрані труби не матимуть потрібної засипки.</translation>
</message>
<message>
<source>This writes the network, with its inflow from the soil, as an input file for SWMM or EPANET, so that an engineer can check the flows in another program. The file's title gives Subdrain's own outflow.</source>
<translation>Алгоритм записує мережу разом із припливом із ґрунту як вхідний файл для SWMM або EPANET, щоб інженер міг перевірити витрати в іншій програмі. У заголовку файлу наведено витрату за розрахунком Subdrain.</translation>
</message>
<message>
<source>Time (s)</source>
<translation>Час (с)</translation>
</message>
<message>
<source>Too deep</source>
<translation>Надто глибоко</translation>
</message>
<message>
<source>Too fast</source>
<translation>Надто швидко</translation>
</message>
<message>
<source>Too low to drain</source>
<translation>Занизько для осушення</translation>
</message>
<message>
<source>Too much of the drain is off the DEM, or on cells without data.</source>
<translation>Завелика частина дрени лежить поза ЦМР або на комірках без даних.</translation>
</message>
<message>
<source>Too much of the drain is off the conductivity raster, or on cells without data.</source>
<translation>Завелика частина дрени лежить поза растром коефіцієнта фільтрації або на комірках без даних.</translation>
</message>
<message>
<source>Too much of the drain is off the water-table raster, or on cells without data.</source>
<translation>Завелика частина дрени лежить поза растром ґрунтових вод або на комірках без даних.</translation>
</message>
<message>
<source>Too shallow</source>
<translation>Надто мілко</translation>
</message>
<message>
<source>Total flow, l/s</source>
<translation>Загальна витрата, л/с</translation>
</message>
<message>
<source>Twice</source>
<translation>Удвічі більший</translation>
</message>
<message>
<source>US customary</source>
<translation>Американські</translation>
</message>
<message>
<source>Unclear size</source>
<translation>Незрозумілий розмір</translation>
</message>
<message>
<source>Undrained land</source>
<translation>Неосушені ділянки</translation>
</message>
<message>
<source>Unit of conductivity in fields and rasters</source>
<translation>Одиниця коефіцієнта фільтрації в полях і растрах</translation>
</message>
<message>
<source>Units to show</source>
<translation>Одиниці для показу</translation>
</message>
<message>
<source>Unselected or filtered-out drains join upstream, so the flow here is too low.</source>
<translation>Вище за течією приєднуються невибрані або відфільтровані дрени, тому витрата тут занижена.</translation>
</message>
<message>
<source>Unsolved</source>
<translation>Не розраховано</translation>
</message>
<message>
<source>Upper invert</source>
<translation>Верхня позначка лотка</translation>
</message>
<message>
<source>Use {name} instead.</source>
<translation>Натомість використайте параметр {name}.</translation>
</message>
<message>
<source>Value</source>
<translation>Значення</translation>
</message>
<message>
<source>Values of about {value:.1f} m look like depths, not elevations: the land is at about {land:.1f} m. Set GROUNDWATER_KIND to "Depth below ground".</source>
<translation>Значення близько {value:.1f} м схожі на глибини, а не на позначки: поверхня землі лежить приблизно на {land:.1f} м. Виберіть у параметрі GROUNDWATER_KIND варіант «Глибина від поверхні».</translation>
</message>
<message>
<source>Values of about {value:.1f} m look like elevations, not depths. Set GROUNDWATER_KIND to "Elevation".</source>
<translation>Значення близько {value:.1f} м схожі на позначки, а не на глибини. Виберіть у параметрі GROUNDWATER_KIND варіант «Позначка».</translation>
</message>
<message>
<source>Velocity</source>
<translation>Швидкість</translation>
</message>
<message>
<source>Velocity at the upper end</source>
<translation>Швидкість у верхньому кінці</translation>
</message>
<message>
<source>Velocity by the published formula</source>
<translation>Швидкість за опублікованою формулою</translation>
</message>
<message>
<source>Velocity in the line, and the water level in the column.</source>
<translation>Швидкість у лінії та рівень води в колоні.</translation>
</message>
<message>
<source>Velocity not held</source>
<translation>Швидкість недосяжна</translation>
</message>
<message>
<source>Velocity to hold</source>
<translation>Потрібна швидкість</translation>
</message>
<message>
<source>Verification failed: the data source did not keep the results.</source>
<translation>Перевірку не пройдено: джерело даних не зберегло результатів.</translation>
</message>
<message>
<source>Verification failed: the data source did not keep your own values.</source>
<translation>Перевірку не пройдено: джерело даних не зберегло ваших власних значень.</translation>
</message>
<message>
<source>Verification failed: the job's record could not be read back.</source>
<translation>Перевірку не пройдено: не вдалося прочитати збережений запис про завдання.</translation>
</message>
<message>
<source>Verification failed: the raster could not be read back.</source>
<translation>Перевірку не пройдено: не вдалося прочитати записаний растр.</translation>
</message>
<message>
<source>Verification failed: {stored} of {expected} rows were written.</source>
<translation>Перевірку не пройдено: записано рядків — {stored} із {expected}.</translation>
</message>
<message>
<source>Vertex Z</source>
<translation>Z вершин</translation>
</message>
<message>
<source>Waiting for workers: the scheduler at "{address}" has none.</source>
<translation>Очікування робочих вузлів: планувальник «{address}» не має жодного.</translation>
</message>
<message>
<source>Warning: {text}</source>
<translation>Попередження: {text}</translation>
</message>
<message>
<source>Warnings</source>
<translation>Попередження</translation>
</message>
<message>
<source>Water balance in {unit}: recharge {recharge} = drains {drains} + runoff {runoff} + ditches {ditches} + edge {edge}.</source>
<translation>Водний баланс, {unit}: живлення {recharge} = дрени {drains} + поверхневий стік {runoff} + канали {ditches} + межа {edge}.</translation>
</message>
<message>
<source>Water depth</source>
<translation>Глибина ґрунтових вод</translation>
</message>
<message>
<source>Water flows through the soil by Dupuit's equation, over a barrier that follows the ground.</source>
<translation>Вода рухається в ґрунті за рівнянням Дюпюї над водотривом, що повторює рельєф.</translation>
</message>
<message>
<source>Water from upstream is still passed through this drain.</source>
<translation>Воду, що надходить згори за течією, усе одно пропущено через цю дрену.</translation>
</message>
<message>
<source>Water is drawn up a vacuum column and released, so that it swings through the line. For each line, this finds the peak velocity, the deepest drop of the water, whether the sediment moves, whether air gets in, and the minimum lift that scours.</source>
<translation>Воду піднімають у вакуум-колоні й відпускають, після чого вона коливається в лінії. Для кожної лінії алгоритм визначає максимальну швидкість, максимальне заглиблення рівня води, чи рухаються наноси, чи потрапляє повітря, а також мінімальний підйом для змиву.</translation>
</message>
<message>
<source>Water leaves it at {value:.0f} ends. The values are for the largest outflow.</source>
<translation>Вода виходить із дрени через кілька кінців ({value:.0f}). Значення наведено для найбільшої витрати.</translation>
</message>
<message>
<source>Water level above the outlet's invert</source>
<translation>Рівень води над лотком гирла</translation>
</message>
<message>
<source>Water level at the outlet</source>
<translation>Рівень води в гирлі</translation>
</message>
<message>
<source>Water level in the ditches</source>
<translation>Рівень води в каналах</translation>
</message>
<message>
<source>Water level in the pipe</source>
<translation>Рівень води в трубі</translation>
</message>
<message>
<source>Water may leave the field at these points. Give outlets, ditches, or both.</source>
<translation>Вода може залишати поле в цих точках. Задайте гирла, канали або те й інше.</translation>
</message>
<message>
<source>Water passes through the drain {name}, which has no usable level or diameter. Correct it. {reason}</source>
<translation>Вода проходить через дрену {name}, яка не має придатної позначки або діаметра. Виправте її. {reason}</translation>
</message>
<message>
<source>Water stands {value:.2f} m deep in a sag at {place}.</source>
<translation>У прогині в точці {place} стоїть вода завглибшки {value:.2f} м.</translation>
</message>
<message>
<source>Water table</source>
<translation>Рівень ґрунтових вод</translation>
</message>
<message>
<source>Water table at the edge</source>
<translation>Рівень ґрунтових вод на межі</translation>
</message>
<message>
<source>Water table report: {name}</source>
<translation>Звіт про рівень ґрунтових вод: {name}</translation>
</message>
<message>
<source>Water that the soil cannot absorb runs off. It collects in closed hollows that are at least 0.15 m deep, until they spill. No runoff enters from outside the fields, and there is no evaporation.</source>
<translation>Вода, яку ґрунт не може ввібрати, стікає поверхнею. Вона збирається в замкнених западинах завглибшки щонайменше 0,15 м, доки вони не переллються. Стік з-поза полів не надходить, випаровування немає.</translation>
</message>
<message>
<source>Water-table slope Ī</source>
<translation>Похил рівня ґрунтових вод Ī</translation>
</message>
<message>
<source>Wet area</source>
<translation>Перезволожена площа</translation>
</message>
<message>
<source>Wet area, ha</source>
<translation>Перезволожена площа, га</translation>
</message>
<message>
<source>Wet areas</source>
<translation>Перезволожені ділянки</translation>
</message>
<message>
<source>What shows the outlet</source>
<translation>Чим визначено гирло</translation>
</message>
<message>
<source>What to fix, worst first</source>
<translation>Що виправити, від найгіршого</translation>
</message>
<message>
<source>When laid to grade, {count} of the drains would lie deeper than MAX_DEPTH. See sd_notes for the locations.</source>
<translation>Після укладання з похилом деякі дрени ({count}) лежали б глибше, ніж дозволяє параметр MAX_DEPTH. Місця вказано в sd_notes.</translation>
</message>
<message>
<source>Where inverts come from two fields, the copy has each piece's own inverts in them.</source>
<translation>Якщо позначки лотка беруться з двох полів, у копії ці поля містять позначки кожного відрізка.</translation>
</message>
<message>
<source>Where laterals would be longer, another main is added.</source>
<translation>Там, де дрени були б довшими, додається ще один колектор.</translation>
</message>
<message>
<source>Where the ground does not allow that, the grade is kept. Cover or depth then misses its limit by as little as possible, and the place is marked. An outlet stays above its ditch, and a pipe is dug through a road embankment.</source>
<translation>Де рельєф цього не дозволяє, зберігається похил. Тоді засипка або глибина виходить за свою межу якнайменше, а це місце позначається. Гирло лишається вище за свій канал, а трубу прокладають крізь дорожній насип.</translation>
</message>
<message>
<source>Where the soil is shallower than the drains, they act as if they lay on its base.</source>
<translation>Там, де водотрив залягає вище за дрени, вони працюють так, ніби лежать на ньому.</translation>
</message>
<message>
<source>Width of the water in the ditches</source>
<translation>Ширина води в каналах</translation>
</message>
<message>
<source>With the drains</source>
<translation>З дренами</translation>
</message>
<message>
<source>With two layers, use Φ together with the conductivity above the drains.</source>
<translation>Для двох шарів використовуйте Φ разом із коефіцієнтом фільтрації над дренами.</translation>
</message>
<message>
<source>Without a DEM or inverts, levels are not checked and outlets are a guess.</source>
<translation>Без ЦМР чи позначок лотка висоти не перевіряються, а гирла визначено за припущенням.</translation>
</message>
<message>
<source>Without a DEM, the cover and the depth of the design are not checked.</source>
<translation>Без ЦМР засипку та глибину проєкту не перевірено.</translation>
</message>
<message>
<source>Without drains</source>
<translation>Без дрен</translation>
</message>
<message>
<source>Workers</source>
<translation>Процеси</translation>
</message>
<message>
<source>Yes</source>
<translation>Так</translation>
</message>
<message>
<source>Your own catalogue</source>
<translation>Власний каталог</translation>
</message>
<message>
<source>ac</source>
<translation>акр</translation>
</message>
<message>
<source>cfs</source>
<translation>фут³/с</translation>
</message>
<message>
<source>cm</source>
<translation>см</translation>
</message>
<message>
<source>cm/day</source>
<translation>см/добу</translation>
</message>
<message>
<source>days</source>
<translation>діб</translation>
</message>
<message>
<source>diameters</source>
<translation>діаметри</translation>
</message>
<message>
<source>direction</source>
<translation>напрям</translation>
</message>
<message>
<source>en</source>
<translation>uk</translation>
</message>
<message>
<source>end</source>
<translation>кінець</translation>
</message>
<message>
<source>ft</source>
<translation>фут.</translation>
</message>
<message>
<source>ft/s</source>
<translation>фут/с</translation>
</message>
<message>
<source>ha</source>
<translation>га</translation>
</message>
<message>
<source>in</source>
<translation>дюйм.</translation>
</message>
<message>
<source>in/day</source>
<translation>дюйм/добу</translation>
</message>
<message>
<source>in/h</source>
<translation>дюйм/год</translation>
</message>
<message>
<source>inverts</source>
<translation>позначки лотка</translation>
</message>
<message>
<source>joins {name}</source>
<translation>впадає в {name}</translation>
</message>
<message>
<source>l/s</source>
<translation>л/с</translation>
</message>
<message>
<source>line {line}</source>
<translation>рядок {line}</translation>
</message>
<message>
<source>m</source>
<translation>м</translation>
</message>
<message>
<source>m/day</source>
<translation>м/добу</translation>
</message>
<message>
<source>m/m</source>
<translation>м/м</translation>
</message>
<message>
<source>m/s</source>
<translation>м/с</translation>
</message>
<message>
<source>mm</source>
<translation>мм</translation>
</message>
<message>
<source>mm/day</source>
<translation>мм/добу</translation>
</message>
<message>
<source>mm/h</source>
<translation>мм/год</translation>
</message>
<message>
<source>or check</source>
<translation>або перевірити</translation>
</message>
<message>
<source>outlet</source>
<translation>гирло</translation>
</message>
<message>
<source>perforated</source>
<translation>перфорована</translation>
</message>
<message>
<source>perforation</source>
<translation>перфорація</translation>
</message>
<message>
<source>print the outputs as JSON</source>
<translation>вивести результати як JSON</translation>
</message>
<message>
<source>roughness</source>
<translation>шорсткість</translation>
</message>
<message>
<source>run the jobs on this Dask cluster</source>
<translation>виконати завдання на цьому кластері Dask</translation>
</message>
<message>
<source>solid</source>
<translation>суцільна</translation>
</message>
<message>
<source>the DEM</source>
<translation>ЦМР</translation>
</message>
<message>
<source>the project</source>
<translation>проєкт</translation>
</message>
<message>
<source>{area:.2f} ha are not covered by the DEM or K_RASTER, and are left out. Use rasters that cover all the land.</source>
<translation>Площу {area:.2f} га не покриває ЦМР або растр K_RASTER, тому її пропущено. Візьміть растри, що покривають усю територію.</translation>
</message>
<message>
<source>{area:.2f} ha stay undrained. {reason}</source>
<translation>{area:.2f} га лишаються неосушеними. {reason}</translation>
</message>
<message>
<source>{count} layouts were compared at a spacing of {spacing:.1f} m. The first in this table was chosen.</source>
<translation>Кількість порівняних схем із відстанню між дренами {spacing:.1f} м: {count}. Вибрано першу в цій таблиці.</translation>
</message>
<message>
<source>{count} more are left out of this report. The result layer has them all.</source>
<translation>До цього звіту не ввійшло ще {count}. Усі вони є в шарі результатів.</translation>
</message>
<message>
<source>{count} more outlets are guessed.</source>
<translation>Гирл, визначених за припущенням, ще {count}.</translation>
</message>
<message>
<source>{count} networks are outside this range.</source>
<translation>Мереж поза цими межами: {count}.</translation>
</message>
<message>
<source>{count} of the drains were trimmed or extended to join their mains. See sd_notes for each.</source>
<translation>Дрен, вкорочених або подовжених до колекторів: {count}. Подробиці див. у sd_notes.</translation>
</message>
<message>
<source>{count} of the pipes, such as "{name}", are too narrow for the flow that was last found in them. Assess the drains, or design them again.</source>
<translation>Труб, завузьких для востаннє знайденої в них витрати: {count}, наприклад «{name}». Оцініть дрени або запроєктуйте їх знову.</translation>
</message>
<message>
<source>{flagged} of {count} lines need attention</source>
<translation>Потребують уваги {flagged} з {count} ліній</translation>
</message>
<message>
<source>{label} (m or ft)</source>
<translation>{label} (м або фути)</translation>
</message>
<message>
<source>{label} (mm, or as set)</source>
<translation>{label} (мм або як задано)</translation>
</message>
<message>
<source>{label} ({value:g} {unit} if not set)</source>
<translation>{label} ({value:g} {unit}, якщо не задано)</translation>
</message>
<message>
<source>{label}, from a field</source>
<translation>{label}, з поля</translation>
</message>
<message>
<source>{layer}: Closed lines that lie inside another are taken as holes in the field ({names}). If they are fields, give them as polygons.</source>
<translation>{layer}: Замкнені лінії, що лежать усередині іншої, вважаються отворами в полі ({names}). Якщо це поля, задайте їх полігонами.</translation>
</message>
<message>
<source>{layer}: The land inside some closed lines ({names}) is also part of a larger field, and is used. If it is a yard or a pond, cut it out of that field.</source>
<translation>{layer}: Земля всередині деяких замкнених ліній ({names}) належить також до більшого поля, і її використано. Якщо це двір або ставок, виріжте її з того поля.</translation>
</message>
<message>
<source>{layer}: The layer has no features, so it plays no part. Check its filter and the selection.</source>
<translation>{layer}: У шарі немає об’єктів, тому його не враховано. Перевірте його фільтр та вибірку.</translation>
</message>
<message>
<source>{layer}: The layer lies nowhere near the fields, and plays no part. Its nearest feature is {distance:.1f} km away. Check its CRS.</source>
<translation>{layer}: Шар лежить далеко від полів, тому його не враховано. До найближчого об’єкта {distance:.1f} км. Перевірте його систему координат.</translation>
</message>
<message>
<source>{layer}: The point at {place} is near no drain, and is not used.</source>
<translation>{layer}: Точка {place} лежить далеко від усіх дрен, тому її не використано.</translation>
</message>
<message>
<source>{layer}: {count} of {total} features are left out ({names}). {reason}</source>
<translation>{layer}: Пропущено об’єктів: {count} із {total} ({names}). {reason}</translation>
</message>
<message>
<source>{layer}: {count} of {total} features are over 1 km from the fields, and play no part.</source>
<translation>{layer}: Об’єктів, що лежать далі ніж за 1 км від полів і не враховані: {count} із {total}.</translation>
</message>
<message>
<source>{length:.0f} m of perforated pipe lie outside the modelled land, and collect no water. Check that the fields cover the drains.</source>
<translation>{length:.0f} м перфорованих труб лежать поза територією розрахунку й не збирають води. Перевірте, чи поля охоплюють дрени.</translation>
</message>
<message>
<source>{limit} is not kept on {count} of the pipes.</source>
<translation>Параметр {limit} не витримано на такій кількості труб: {count}.</translation>
</message>
<message>
<source>{name} cannot be loaded ({reason}).</source>
<translation>Не вдається завантажити {name} ({reason}).</translation>
</message>
<message>
<source>{name} enters</source>
<translation>впадає {name}</translation>
</message>
<message>
<source>{name} has no CRS, so it takes that of the drains.</source>
<translation>{name} не має системи координат, тому взято систему дрен.</translation>
</message>
<message>
<source>{name} is a field of the drains, and there are none, so it is not used. Give the soil of the land as SOILS.</source>
<translation>{name} — це поле шару дрен, а дрен немає, тому його не використано. Задайте ґрунт ділянки як SOILS.</translation>
</message>
<message>
<source>{name} is not installed.</source>
<translation>Бібліотеку {name} не встановлено.</translation>
</message>
<message>
<source>{name} is used there: {value}.</source>
<translation>Там використано параметр {name}: {value}.</translation>
</message>
<message>
<source>{name} is version {version}, but {oldest} or later is needed.</source>
<translation>{name} має версію {version}, а потрібна {oldest} або новіша.</translation>
</message>
<message>
<source>{name} is {height:.1f} m above most of the land.</source>
<translation>Значення параметра {name} на {height:.1f} м вище за більшу частину ділянки.</translation>
</message>
<message>
<source>{name} leaves no room for a pipe and its cover under most of the land.</source>
<translation>Значення параметра {name} не залишає місця для труби та шару ґрунту над нею під більшою частиною ділянки.</translation>
</message>
<message>
<source>{name} of the job "{job}"</source>
<translation>{name} завдання «{job}»</translation>
</message>
<message>
<source>{name} overrides the layer's design. Leave it unset to keep the design.</source>
<translation>{name} замінює проєкт у шарі. Щоб зберегти проєкт, не задавайте цей параметр.</translation>
</message>
<message>
<source>{name} says that its unit is "{unit}", so it is read in that unit.</source>
<translation>У растрі {name} зазначено одиницю «{unit}», тому його прочитано в цій одиниці.</translation>
</message>
<message>
<source>{name} says that its unit is "{unit}", so it is read in that unit. Check HEIGHT_UNIT, which applies to all other heights.</source>
<translation>У растрі {name} зазначено одиницю «{unit}», тому його прочитано в цій одиниці. Перевірте параметр HEIGHT_UNIT, який діє для всіх інших висот.</translation>
</message>
<message>
<source>{name}: Cells that are {values} are taken as no data.</source>
<translation>{name}: Комірки зі значеннями {values} вважаються комірками без даних.</translation>
</message>
<message>
<source>{name}: Spikes that differ by metres from the cells around them are taken as no data.</source>
<translation>{name}: Викиди, що на метри відрізняються від сусідніх комірок, вважаються комірками без даних.</translation>
</message>
<message>
<source>{name}: The raster gives its unit as "{unit}", which Subdrain does not know for this input. It is read in {choice}. Check that this is right.</source>
<translation>{name}: У растрі зазначено одиницю «{unit}», якої Subdrain не знає для цих даних. Його прочитано в одиницях, які визначає параметр {choice}. Перевірте, чи це правильно.</translation>
</message>
<message>
<source>{name}: The raster holds whole numbers only, which are too coarse for the slopes of drains. Use a raster with decimals.</source>
<translation>{name}: Растр містить лише цілі числа, надто грубі для похилів дрен. Візьміть растр із дробовими значеннями.</translation>
</message>
<message>
<source>{name}: The raster's grid is in feet, but its heights state no unit and are read as metres. If they are in feet, set HEIGHT_UNIT, or every depth and grade will be wrong.</source>
<translation>{name}: Координати растра задано у футах, але одиницю його висот не зазначено, і їх прочитано в метрах. Якщо вони у футах, задайте параметр HEIGHT_UNIT, інакше всі глибини й ухили будуть хибні.</translation>
</message>
<message>
<source>{name}: The raster's heights state no unit and are read as feet, but its grid is not in feet. If they are in metres, set HEIGHT_UNIT to metres. To get sheets and reports in feet, use DISPLAY_UNITS.</source>
<translation>{name}: Одиницю висот растра не зазначено, і їх прочитано у футах, але його координати задано не у футах. Якщо висоти в метрах, виберіть метри в параметрі HEIGHT_UNIT. Щоб отримати відомості та звіти у футах, скористайтеся параметром DISPLAY_UNITS.</translation>
</message>
<message>
<source>{name}: The soil is typically {depth:.0f} m deep. If the field holds centimetres or elevations, convert it to depths in the height unit.</source>
<translation>{name}: Типова потужність ґрунту становить {depth:.0f} м. Якщо поле містить сантиметри або позначки, перетворіть їх на глибини в одиницях висоти.</translation>
</message>
<message>
<source>{name}: This format cuts the texts in the field "{field}" at {size} bytes. Choose a GeoPackage to keep them whole.</source>
<translation>{name}: Цей формат обрізає тексти в полі «{field}» до {size} байтів. Щоб зберегти їх повністю, виберіть GeoPackage.</translation>
</message>
<message>
<source>{name}: This format leaves out features that have no geometry. Choose a GeoPackage to keep them.</source>
<translation>{name}: Цей формат пропускає об’єкти без геометрії. Щоб зберегти їх, виберіть GeoPackage.</translation>
</message>
<message>
<source>{reason} If the file is open in QGIS or another program, close it there.</source>
<translation>{reason} Якщо файл відкрито в QGIS чи іншій програмі, закрийте його там.</translation>
</message>
<message>
<source>{used} is given, so {unused} is not used.</source>
<translation>Задано {used}, тому {unused} не використовується.</translation>
</message>
<message>
<source>{value:.0%} of the network runs uphill to the outlet at {place}. Check this outlet, or set Outlets (OUTLETS).</source>
<translation>{value:.0%} мережі йде вгору до гирла в точці {place}. Перевірте це гирло або задайте параметр Гирла (OUTLETS).</translation>
</message>
<message>
<source>{value} is not possible. Give a value from {low:g} to {high}.</source>
<translation>Значення {value} неможливе. Укажіть від {low:g} до {high}.</translation>
</message>
<message>
<source>{value} is taken as {mm:g} mm inside.</source>
<translation>{value} прийнято як внутрішній діаметр {mm:g} мм.</translation>
</message>
<message>
<source>µm/s</source>
<translation>мкм/с</translation>
</message>
</context>
</TS>
