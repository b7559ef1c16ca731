<?xml version='1.0' encoding='utf-8'?>
<TS version="2.1" language="uk">
<context>
<name>Subdrain</name>
<message>
<source>"{path}" is {what}, and would be lost. Rename the job, or move the file.</source>
<translation>«{path}» — це {what}, і його було б втрачено. Перейменуйте завдання або перемістіть файл.</translation>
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
<source>-0.01 reads negative centimetres.</source>
<translation>-0,01 читає від’ємні сантиметри.</translation>
</message>
<message>
<source>0 wipes out the raster. Give 1.</source>
<translation>0 обнуляє растр. Укажіть 1.</translation>
</message>
<message>
<source>0.001 is 0.1%.</source>
<translation>0,001 — це 0,1%.</translation>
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
<source>3D lines from their lower ends. Z is the invert.</source>
<translation>Тривимірні лінії від нижніх кінців. Z — позначка лотка.</translation>
</message>
<message>
<source>3D lines, with a layer for each size.</source>
<translation>Тривимірні лінії, окремий шар для кожного розміру.</translation>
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
<source>A bad job fails alone, with its reason in the summary. Each result appears whole or not at all, and a second run does only what is missing or changed.</source>
<translation>Хибне завдання не зупиняє інших, а причину видно у зведенні. Кожен результат з’являється цілим або не з’являється взагалі, а повторний запуск виконує лише те, чого бракує або що змінилося.</translation>
</message>
<message>
<source>A depth needs the DEM too.</source>
<translation>Для глибини потрібна також ЦМР.</translation>
</message>
<message>
<source>A design keeps its own outlets. Others are found from the layout, the pipes and the ground.</source>
<translation>Проєкт зберігає власні гирла. Інші визначаються за схемою, трубами та рельєфом.</translation>
</message>
<message>
<source>A drain silts up where neither its flow nor its grade gives this velocity.</source>
<translation>Дрена замулюється там, де ні її витрата, ні похил не дають цієї швидкості.</translation>
</message>
<message>
<source>A drain that is shorter has one size.</source>
<translation>Коротша дрена має один типорозмір.</translation>
</message>
<message>
<source>A drain upstream was skipped, so the flow here is too low.</source>
<translation>Дрену вище за течією пропущено, тому витрата тут занижена.</translation>
</message>
<message>
<source>A fixed inflow, in place of soil and water table.</source>
<translation>Сталий приплив замість ґрунту й рівня ґрунтових вод.</translation>
</message>
<message>
<source>A lateral has one size, and enters at or above its main's centre where the depth allows. What could not be mended is in the problems.</source>
<translation>Дрена має один розмір і, де дозволяє глибина, входить у колектор на рівні його осі або вище. Усе, чого не вдалося виправити, є в шарі проблем.</translation>
</message>
<message>
<source>A line for each run.</source>
<translation>Лінія для кожної траси.</translation>
</message>
<message>
<source>A line's end joins any line within this distance.</source>
<translation>Кінець лінії приєднується до будь-якої лінії в межах цієї відстані.</translation>
</message>
<message>
<source>A loop is opened at {place}.</source>
<translation>Кільце розімкнено в точці {place}.</translation>
</message>
<message>
<source>A main to keep reaches neither OUTLETS nor DITCHES. Its outlet is taken to be at {place}.</source>
<translation>Збережений колектор не доходить ні до OUTLETS, ні до DITCHES. Його гирло прийнято в точці {place}.</translation>
</message>
<message>
<source>A point for each problem, the worst kinds first.</source>
<translation>Точка для кожної проблеми, спершу найсерйозніші.</translation>
</message>
<message>
<source>A short gap in a raster is bridged.</source>
<translation>Короткий пропуск у растрі заповнено.</translation>
</message>
<message>
<source>A solid pipe takes no water, so it is not tapered.</source>
<translation>Глуха труба не приймає води, тому змінний діаметр для неї не проєктується.</translation>
</message>
<message>
<source>A worker has another version of Subdrain. Install {version} on all of them.</source>
<translation>На робочому вузлі інша версія Subdrain. Установіть {version} на всіх вузлах.</translation>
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
<source>All else is at its default. A step's dialog can change that.</source>
<translation>Решта параметрів типові. Змінити їх можна в діалозі кроку.</translation>
</message>
<message>
<source>All levels are shifted by {shift:+.3f} m to the site's benchmark.</source>
<translation>Усі позначки зміщено на {shift:+.3f} м до репера майданчика.</translation>
</message>
<message>
<source>An elevation, in the height unit.</source>
<translation>Позначка в одиницях висоти.</translation>
</message>
<message>
<source>An elevation, in the height unit. If not set, the outfall is free.</source>
<translation>Позначка в одиницях висоти. Якщо не задано, витік вільний.</translation>
</message>
<message>
<source>An elevation, in the height unit. It serves for outlets that have no level of their own.</source>
<translation>Позначка в одиницях висоти. Діє для гирл, що не мають власного рівня.</translation>
</message>
<message>
<source>An inlet brings {litres:.3g} l/s at {place}.</source>
<translation>Водоприймальний колодязь додає {litres:.3g} л/с у точці {place}.</translation>
</message>
<message>
<source>An invert is many metres from the ground, or from those around it. Correct it.</source>
<translation>Позначка лотка на багато метрів відрізняється від поверхні землі або від сусідніх позначок. Виправте її.</translation>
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
<source>Assesses the network, and writes the result fields onto the drains themselves: all of them, or nothing. Your own fields and style stay as they are.</source>
<translation>Оцінює мережу й записує поля результатів у сам шар дрен: усе або нічого. Ваші поля та стиль не змінюються.</translation>
</message>
<message>
<source>At the highest velocity the top end has no head, and drains nothing.</source>
<translation>За найбільшої швидкості у витоку немає напору, і він нічого не осушує.</translation>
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
<source>Below the ground, in the height unit. It takes the place of the water-table raster.</source>
<translation>Від поверхні землі, в одиницях висоти. Замінює растр ґрунтових вод.</translation>
</message>
<message>
<source>Bill of quantities</source>
<translation>Відомість матеріалів</translation>
</message>
<message>
<source>Blue land is wet. The red line is the section.</source>
<translation>Синім позначено перезволожені ділянки. Червона лінія — розріз.</translation>
</message>
<message>
<source>Breach of a limit</source>
<translation>Порушення межі</translation>
</message>
<message>
<source>By volume. Used with the grain size.</source>
<translation>За об’ємом. Використовується разом із розміром частинок.</translation>
</message>
<message>
<source>CAD drawing</source>
<translation>Креслення для САПР</translation>
</message>
<message>
<source>CELL is over half the spacing, so the crests between drains come out too low.</source>
<translation>CELL більший за половину відстані між дренами, тому рівень між ними виходить заниженим.</translation>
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
<source>Check and repair a layout</source>
<translation>Перевірити й виправити схему</translation>
</message>
<message>
<source>Choose a field as {name}.</source>
<translation>Виберіть поле як {name}.</translation>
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
<source>Choose {package} in the OSGeo4W installer, or use QGIS's standalone installer, which has it. Then restart QGIS.</source>
<translation>Виберіть {package} в інсталяторі OSGeo4W або скористайтеся окремим інсталятором QGIS, який містить цю бібліотеку. Потім перезапустіть QGIS.</translation>
</message>
<message>
<source>Chooses the cheapest catalogue pipes that carry the design flow: by price, or else by diameter times length. Sizes never shrink downstream, and a long main steps up along its length.</source>
<translation>Добирає з каталогу найдешевші труби, що пропускають розрахункову витрату: за ціною або за добутком діаметра й довжини. Униз за течією діаметр ніколи не зменшується, а довгий колектор ширшає ступенями.</translation>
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
<source>Clockwise from north: of the laterals, or of a herringbone's main. If not set, the best.</source>
<translation>За годинниковою стрілкою від півночі: дрен або колектора «ялинки». Якщо не задано, найкращий.</translation>
</message>
<message>
<source>Colebrook–White</source>
<translation>Колбрук — Вайт</translation>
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
<source>Columns: name, inner_mm, and if you like roughness and price per metre.</source>
<translation>Стовпці: name, inner_mm, а за бажанням roughness і price (ціна за метр).</translation>
</message>
<message>
<source>Conductivity is rarely known better than within a factor of two.</source>
<translation>Коефіцієнт фільтрації рідко відомий точніше, ніж у межах двох разів.</translation>
</message>
<message>
<source>Cost</source>
<translation>Вартість</translation>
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
<source>Cut and grade at every stake, to print.</source>
<translation>Виїмка й похил на кожному пікеті, для друку.</translation>
</message>
<message>
<source>Cut where the size changes, drawn downstream and assessed. Z is the invert.</source>
<translation>Розрізані там, де змінюється типорозмір, спрямовані за течією й оцінені. Z — позначка лотка.</translation>
</message>
<message>
<source>Cut, ground to invert</source>
<translation>Глибина виїмки до лотка</translation>
</message>
<message>
<source>DEM minus depth</source>
<translation>ЦМР мінус глибина</translation>
</message>
<message>
<source>DEM minus depth fits one straight grade to the ground under each feature. Laid to grade suits drains whose levels nobody knows. Automatic takes the layer's design if it holds one, and else DEM minus depth.</source>
<translation>«ЦМР мінус глибина» вписує під кожним об’єктом один прямий похил. «Укладено з похилом» підходить для дрен із невідомими позначками. «Автоматично» бере проєкт із шару, якщо він там є, інакше ЦМР мінус глибина.</translation>
</message>
<message>
<source>DEM: the ground slopes by {slope:.0%} along most drains, at about {level:.0f} m.</source>
<translation>DEM: уздовж більшості дрен поверхня має похил {slope:.0%} на висоті близько {level:.0f} м.</translation>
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
<source>Days, half the land</source>
<translation>Діб, половина площі</translation>
</message>
<message>
<source>Days, nine tenths</source>
<translation>Діб, дев’ять десятих</translation>
</message>
<message>
<source>Deepest drop under the river</source>
<translation>Максимальне заглиблення рівня</translation>
</message>
<message>
<source>Depth below ground</source>
<translation>Глибина від поверхні</translation>
</message>
<message>
<source>Depth of the line under the river level, in the height unit.</source>
<translation>Глибина лінії під рівнем річки, в одиницях висоти.</translation>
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
<source>Design flow over the area</source>
<translation>Розрахункова витрата на площу</translation>
</message>
<message>
<source>Design tapered drains</source>
<translation>Спроєктувати дрени змінного діаметра</translation>
</message>
<message>
<source>Designed drains</source>
<translation>Запроєктовані дрени</translation>
</message>
<message>
<source>Designs each line as a drain that widens downstream, so that its water keeps one velocity and carries silt along its whole length.</source>
<translation>Проєктує кожну лінію як дрену, що ширшає вниз за течією, аби вода мала сталу швидкість і виносила мул по всій довжині.</translation>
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
<source>Drain lines, drawn in any direction.</source>
<translation>Лінії дрен, накреслені в будь-якому напрямку.</translation>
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
<source>Drains that are adverse only because the ground rises over them: {count}. If they were laid to grade, or will be, set INVERT_SOURCE to "Laid to grade".</source>
<translation>Дрен зі зворотним похилом лише через підйом поверхні над ними: {count}. Якщо їх укладено або буде укладено з похилом, установіть INVERT_SOURCE на «Укладено з похилом».</translation>
</message>
<message>
<source>Drains that are graded and sized.</source>
<translation>Дрени з позначками лотка й розмірами.</translation>
</message>
<message>
<source>Drains that are measured to lie over 50 m apart: {count}, up to {spacing:.0f} m. Each is taken to drain all the land between. If it does not, give SPACING.</source>
<translation>Дрен із виміряною відстанню понад 50 м: {count}, до {spacing:.0f} м. Вважається, що кожна осушує всю смугу між ними. Якщо це не так, задайте SPACING.</translation>
</message>
<message>
<source>Drains that are not selected, or are filtered out, join upstream: the flow here is too low.</source>
<translation>Вище за течією приєднуються невибрані або відфільтровані дрени: витрата тут занижена.</translation>
</message>
<message>
<source>Drains that cannot hold that velocity: {count}. They are designed at their highest.</source>
<translation>Дрен, що не можуть тримати цю швидкість: {count}. Їх спроєктовано на найбільшу можливу.</translation>
</message>
<message>
<source>Drains that cannot keep MIN_COVER or MAX_DEPTH: {count}. sd_notes says where.</source>
<translation>Дрен, що не витримують MIN_COVER або MAX_DEPTH: {count}. Місця вказано в sd_notes.</translation>
</message>
<message>
<source>Drains that lie deeper than MAX_DEPTH when laid to grade: {count}.</source>
<translation>Дрен, що після укладання з похилом лежать глибше за MAX_DEPTH: {count}.</translation>
</message>
<message>
<source>Drains unsolved: {count}. The total leaves them out.</source>
<translation>Нерозрахованих дрен: {count}. У підсумок вони не входять.</translation>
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
<source>Drawn against the flow</source>
<translation>Накреслено проти течії</translation>
</message>
<message>
<source>Drawn downstream. Z is the invert, in the height unit.</source>
<translation>Спрямовані за течією. Z — позначка лотка в одиницях висоти.</translation>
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
<source>Each drain in catalogue sizes, with the velocity that each step really has.</source>
<translation>Кожна дрена в типорозмірах каталогу, зі справжньою швидкістю на кожному ступені.</translation>
</message>
<message>
<source>Each drain is taken alone and running full, in steady flow.</source>
<translation>Кожну дрену взято окремо, з повним перерізом і усталеним рухом.</translation>
</message>
<message>
<source>Each drain is taken alone and running full. The head at its lower end is measured from the crown of the inner diameter that you give, or from the outlet level.</source>
<translation>Кожну дрену взято окремо, з повним перерізом. Напір у її нижньому кінці відлічується від шелиги труби заданого внутрішнього діаметра або від рівня води в гирлі.</translation>
</message>
<message>
<source>Each drain takes water against its own level, and soil and pipes are solved together.</source>
<translation>Кожна дрена приймає воду відповідно до рівня в ній самій; ґрунт і труби розраховано разом.</translation>
</message>
<message>
<source>Each drain's inflow is from the closed form of Kravchuk, Kravchuk and Voznyi (2024), which can give much too little flow.</source>
<translation>Приплив до кожної дрени взято за формулою Кравчука, Кравчук і Возного (2024), яка може значно занижувати витрату.</translation>
</message>
<message>
<source>Each gets a spacing of its own.</source>
<translation>Кожен отримує власну відстань між дренами.</translation>
</message>
<message>
<source>Each network's outlet, with flow, pipe length, drained area and the rate that they imply.</source>
<translation>Гирло кожної мережі з витратою, довжиною труб, осушуваною площею та відповідним модулем стоку.</translation>
</message>
<message>
<source>Each run is stationed from its lower end. Cut is from the ground to the invert. Points are numbered as in the point list, whose CRS is {crs}.</source>
<translation>Пікетаж кожної траси ведеться від її нижнього кінця. Виїмка — від поверхні землі до лотка. Номери точок ті самі, що в списку точок, система координат якого — {crs}.</translation>
</message>
<message>
<source>East</source>
<translation>На схід</translation>
</message>
<message>
<source>Effective radius with the envelope. If not set, the pipe's.</source>
<translation>Ефективний радіус разом із фільтром. Якщо не задано, радіус труби.</translation>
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
<source>Ends, bends, grade breaks, junctions and changes of size are staked too.</source>
<translation>Пікети є також на кінцях, поворотах, переломах похилу, з’єднаннях і змінах розміру.</translation>
</message>
<message>
<source>Ends, grade breaks and the worst breaches are staked too.</source>
<translation>Пікети ставляться також на кінцях, переломах похилу й у місцях найбільших порушень.</translation>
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
<source>Every drain is dry. Check the water table, the depths and the outlet level.</source>
<translation>Усі дрени сухі. Перевірте рівень ґрунтових вод, глибини та рівень у гирлі.</translation>
</message>
<message>
<source>Every input feature, with its design.</source>
<translation>Усі вхідні об’єкти з їхніми проєктними значеннями.</translation>
</message>
<message>
<source>Every input feature, with the result fields.</source>
<translation>Усі вхідні об’єкти з полями результатів.</translation>
</message>
<message>
<source>Every input feature, with the results.</source>
<translation>Усі вхідні об’єкти з результатами.</translation>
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
<source>Factor on the water-table raster</source>
<translation>Множник растра ґрунтових вод</translation>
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
<source>Features skipped: {count}. sd_notes says why.</source>
<translation>Пропущено об’єктів: {count}. Причини — у sd_notes.</translation>
</message>
<message>
<source>Features that are faulty or copies are not staked: {count} ({names}).</source>
<translation>Хибні об’єкти й копії не винесено в натуру: {count} ({names}).</translation>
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
<source>Filling, depth over diameter</source>
<translation>Наповнення, глибина до діаметра</translation>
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
<source>For a soil of two layers. If not set, the same as above the drains.</source>
<translation>Для двошарового ґрунту. Якщо не задано, такий самий, як над дренами.</translation>
</message>
<message>
<source>For the jobs that name no layout of their own.</source>
<translation>Для завдань, у яких не вказано власної схеми.</translation>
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
<source>From a field's boundary, the DEM, and outlets or ditches, to a finished design. It tries many layouts of straight laterals, and takes the cheapest of those that serve the most land. That one is graded and sized.</source>
<translation>Від меж поля, ЦМР і гирл або каналів — до готового проєкту. Перебирає багато схем із прямими дренами й бере найдешевшу з тих, що осушують найбільшу площу. Для неї визначає позначки лотка й розміри труб.</translation>
</message>
<message>
<source>From a full field to the target depth. 60 stands for 60 or more.</source>
<translation>Від повного насичення до норми осушення. 60 означає 60 або більше.</translation>
</message>
<message>
<source>From any pipe to the things to avoid.</source>
<translation>Від будь-якої труби до перешкод.</translation>
</message>
<message>
<source>From full, nine tenths of the land drain in {days:.1f} days.</source>
<translation>Після повного насичення дев’ять десятих площі осушуються за {days:.1f} доби.</translation>
</message>
<message>
<source>From full, over a tenth of the land is still wet after 60 days.</source>
<translation>Після повного насичення понад десята частина площі лишається перезволоженою і через 60 діб.</translation>
</message>
<message>
<source>From the ditch's water, or else from its bed in the DEM, up to the outlet's invert. In the height unit.</source>
<translation>Від рівня води в каналі, а без нього від дна за ЦМР, до лотка гирла. В одиницях висоти.</translation>
</message>
<message>
<source>From the ground to the invert, in the height unit.</source>
<translation>Від поверхні землі до лотка, в одиницях висоти.</translation>
</message>
<message>
<source>From {name} to the outlet</source>
<translation>Від {name} до гирла</translation>
</message>
<message>
<source>GROUNDWATER covers only {share:.0%} of a field's edge. The rest is closed.</source>
<translation>GROUNDWATER покриває лише {share:.0%} межі поля. Решту межі прийнято непроникною.</translation>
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
<source>Gives each soil polygon the spacing at which drains carry the drainage rate away with the water table at its design depth, by Hooghoudt's equation, for one or two soil layers.</source>
<translation>Визначає для кожного ґрунтового полігона відстань, за якої дрени відводять заданий стік при розрахунковій глибині ґрунтових вод, за рівнянням Хугхаудта, для одного або двох шарів ґрунту.</translation>
</message>
<message>
<source>Gives every drain its slopes, flow, velocity and optimal diameter, and says which are overloaded, backed up, silting, adverse or dry.</source>
<translation>Визначає для кожної дрени похили, витрату, швидкість і оптимальний діаметр та показує, які перевантажені, підперті, замулюються, мають зворотний похил або сухі.</translation>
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
<source>Gravity lines from the river to the well. Only their length counts.</source>
<translation>Самопливні лінії від річки до колодязя. Важить лише їхня довжина.</translation>
</message>
<message>
<source>Greatest depth</source>
<translation>Найбільша глибина</translation>
</message>
<message>
<source>Greatest velocity</source>
<translation>Найбільша швидкість</translation>
</message>
<message>
<source>Ground</source>
<translation>Поверхня землі</translation>
</message>
<message>
<source>Ground (DEM)</source>
<translation>Рельєф (ЦМР)</translation>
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
<source>Help</source>
<translation>Довідка</translation>
</message>
<message>
<source>Herringbone</source>
<translation>Ялинка</translation>
</message>
<message>
<source>Highest constant velocity</source>
<translation>Найбільша стала швидкість</translation>
</message>
<message>
<source>Hooghoudt's equation gives a spacing of {value:.1f} m.</source>
<translation>За рівнянням Хугхаудта відстань між дренами становить {value:.1f} м.</translation>
</message>
<message>
<source>How high over the river the vacuum draws the water, in the height unit.</source>
<translation>На яку висоту над річкою вакуум піднімає воду, в одиницях висоти.</translation>
</message>
<message>
<source>How many jobs run at once, in separate processes.</source>
<translation>Скільки завдань виконується одночасно, в окремих процесах.</translation>
</message>
<message>
<source>How much of the water table's head a level pipe of optimal diameter may use.</source>
<translation>Яку частку напору ґрунтових вод може витратити горизонтальна труба оптимального діаметра.</translation>
</message>
<message>
<source>INPUT: the cell is empty. Name a layout.</source>
<translation>INPUT: комірка порожня. Укажіть схему.</translation>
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
<source>If it is in centimetres, multiply it by 0.01 in the raster calculator.</source>
<translation>Якщо растр у сантиметрах, помножте його на 0,01 у калькуляторі растрів.</translation>
</message>
<message>
<source>If not set, a fifth of the spacing.</source>
<translation>Якщо не задано, п’ята частина відстані між дренами.</translation>
</message>
<message>
<source>If not set, from Hooghoudt's equation and the soil.</source>
<translation>Якщо не задано, за рівнянням Хугхаудта і властивостями ґрунту.</translation>
</message>
<message>
<source>If not set, no water crosses the edge of the fields.</source>
<translation>Якщо не задано, вода не перетинає межі полів.</translation>
</message>
<message>
<source>If not set, that of the drains.</source>
<translation>Якщо не задано, та сама, що в дрен.</translation>
</message>
<message>
<source>If not set, the distance to parallel drains within 100 m.</source>
<translation>Якщо не задано, відстань до паралельних дрен у межах 100 м.</translation>
</message>
<message>
<source>If not set, the highest that soil and head allow.</source>
<translation>Якщо не задано, найбільша, яку дозволяють ґрунт і напір.</translation>
</message>
<message>
<source>If set, the least velocity is the one that carries these grains.</source>
<translation>Якщо задано, найменшою швидкістю буде та, що переносить ці частинки.</translation>
</message>
<message>
<source>If the soil is not as given</source>
<translation>Якщо ґрунт інший, ніж задано</translation>
</message>
<message>
<source>Impermeable layer under the drains</source>
<translation>Водотрив під дренами</translation>
</message>
<message>
<source>Impulse flushing: {name}</source>
<translation>Імпульсне промивання: {name}</translation>
</message>
<message>
<source>In m/day. A value in the field overrides it.</source>
<translation>У м/добу. Значення з поля має перевагу.</translation>
</message>
<message>
<source>In place of the table: one job for each layout file.</source>
<translation>Замість таблиці: одне завдання на кожен файл схеми.</translation>
</message>
<message>
<source>In the dialog, {labels}.</source>
<translation>У діалозі {labels}.</translation>
</message>
<message>
<source>In the diameter unit.</source>
<translation>В одиницях діаметра.</translation>
</message>
<message>
<source>In the diameter unit. If not set, a tenth of the line's diameter.</source>
<translation>В одиницях діаметра. Якщо не задано, десята частина діаметра лінії.</translation>
</message>
<message>
<source>In the diameter unit. If not set, the catalogue's smallest.</source>
<translation>В одиницях діаметра. Якщо не задано, найменший у каталозі.</translation>
</message>
<message>
<source>In the diameter unit. If not set, the recommended one.</source>
<translation>В одиницях діаметра. Якщо не задано, рекомендований.</translation>
</message>
<message>
<source>Inches</source>
<translation>Дюйми</translation>
</message>
<message>
<source>Inflow is the drainage rate times the land that each drain serves, counted once.</source>
<translation>Приплив дорівнює модулю дренажного стоку, помноженому на площу, яку обслуговує дрена; кожна ділянка враховується один раз.</translation>
</message>
<message>
<source>Inflow per metre is k·z/Φ, where z is the head of the water table over the water in the pipe. Unless given, Φ is from Hooghoudt's equation.</source>
<translation>Приплив на метр дорівнює k·z/Φ, де z — напір ґрунтових вод над водою в трубі. Якщо Φ не задано, його взято з рівняння Хугхаудта.</translation>
</message>
<message>
<source>Inflow per metre is k·z/Φ. If not set, from Hooghoudt.</source>
<translation>Приплив на метр дорівнює k·z/Φ. Якщо не задано, за Хугхаудтом.</translation>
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
<source>Inverts come from</source>
<translation>Джерело позначок лотка</translation>
</message>
<message>
<source>It adds to the water from the soil.</source>
<translation>Додається до води з ґрунту.</translation>
</message>
<message>
<source>It carries {value:.0%} of its design flow, as water in the pipes takes up the head.</source>
<translation>Пропускає {value:.0%} розрахункової витрати, бо вода в трубах забирає частину напору.</translation>
</message>
<message>
<source>It crosses a line at {place} without joining it.</source>
<translation>Перетинає лінію в точці {place}, не з’єднуючись із нею.</translation>
</message>
<message>
<source>It decides what the roughness means.</source>
<translation>Від нього залежить зміст шорсткості.</translation>
</message>
<message>
<source>It drains through a skipped drain, which may hold water back.</source>
<translation>Стікає через пропущену дрену, яка може підпирати воду.</translation>
</message>
<message>
<source>It enters {value:.2f} m below the next pipe at {place}.</source>
<translation>Входить на {value:.2f} м нижче за наступну трубу в точці {place}.</translation>
</message>
<message>
<source>It falls short of the non-silting velocity of {value:.2f} m/s.</source>
<translation>Не досягає незамулювальної швидкості {value:.2f} м/с.</translation>
</message>
<message>
<source>It flows into a narrower pipe ({mm:.0f} mm) at {place}.</source>
<translation>Впадає у вужчу трубу ({mm:.0f} мм) у точці {place}.</translation>
</message>
<message>
<source>It gets no size. Its results are those of the catalogue's largest.</source>
<translation>Типорозмір не призначено. Результати наведено для найбільшого в каталозі.</translation>
</message>
<message>
<source>It has a coordinate that is not a place on the map.</source>
<translation>Має координату, якій не відповідає жодне місце на карті.</translation>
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
<source>It has no parallel neighbour, so the median spacing of {value:.1f} m serves.</source>
<translation>Не має паралельної сусідньої дрени, тому взято медіанну відстань {value:.1f} м.</translation>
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
<source>It is a main, so the laterals' median spacing of {value:.1f} m serves.</source>
<translation>Це колектор, тому взято медіанну відстань між дренами {value:.1f} м.</translation>
</message>
<message>
<source>It is added to every level, in the height unit.</source>
<translation>Додається до кожної позначки, в одиницях висоти.</translation>
</message>
<message>
<source>It is over 100 km long. Look for a stray vertex.</source>
<translation>Довша за 100 км. Пошукайте випадкову вершину.</translation>
</message>
<message>
<source>It is partly under {value:.2f} m/s at this flow, but nine tenths or more are kept clean.</source>
<translation>За цієї витрати швидкість місцями менша за {value:.2f} м/с, але щонайменше дев’ять десятих довжини не замулюється.</translation>
</message>
<message>
<source>It is read at every metre along the drains.</source>
<translation>Читається через кожен метр уздовж дрен.</translation>
</message>
<message>
<source>It is too narrow for the drains that join it, whose water is not counted. Size it instead.</source>
<translation>Завузька для приєднаних дрен, воду яких не враховано. Натомість підберіть для неї діаметр.</translation>
</message>
<message>
<source>It is too small or too narrow for a lateral of its own.</source>
<translation>Ділянка замала або завузька для окремої дрени.</translation>
</message>
<message>
<source>It is wide enough, but {name} downstream holds it full.</source>
<translation>Діаметр достатній, але {name} нижче за течією тримає її заповненою.</translation>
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
<source>It lies within the clearance of something to avoid.</source>
<translation>Ділянка лежить у межах відступу від перешкоди.</translation>
</message>
<message>
<source>It lies {value:.1f} m from another drain, which SNAP takes for the same. Lower SNAP.</source>
<translation>Лежить за {value:.1f} м від іншої дрени, і SNAP вважає їх однією. Зменште SNAP.</translation>
</message>
<message>
<source>It lies {value:.2f} m too deep at {place}.</source>
<translation>Лежить на {value:.2f} м глибше за межу в точці {place}.</translation>
</message>
<message>
<source>It must cover the fields.</source>
<translation>Має покривати поля.</translation>
</message>
<message>
<source>It was drawn against the flow.</source>
<translation>Була накреслена проти течії.</translation>
</message>
<message>
<source>It was sized under another friction law than the rest. Size them together.</source>
<translation>Діаметр підібрано за іншим законом тертя, ніж для решти. Підберіть діаметри для всіх разом.</translation>
</message>
<message>
<source>Its depth below drain level.</source>
<translation>Його глибина під рівнем дрен.</translation>
</message>
<message>
<source>Its elevation, or its depth below ground.</source>
<translation>Позначка рівня або його глибина від поверхні.</translation>
</message>
<message>
<source>Its geometry is not a line.</source>
<translation>Геометрія не є лінією.</translation>
</message>
<message>
<source>Its mains lack cover</source>
<translation>Колекторам бракує засипки</translation>
</message>
<message>
<source>Its outlet may lie no lower than {value:.2f} m, which costs cover.</source>
<translation>Гирло не може лежати нижче за {value:.2f} м, через що бракує засипки.</translation>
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
<source>Job</source>
<translation>Завдання</translation>
</message>
<message>
<source>Jobs: {count}. Already up to date: {kept}.</source>
<translation>Завдань: {count}. Уже актуальних: {kept}.</translation>
</message>
<message>
<source>Joined, split at junctions, and drawn downstream.</source>
<translation>З’єднані, розрізані у вузлах і спрямовані за течією.</translation>
</message>
<message>
<source>Joins the run</source>
<translation>Впадає в трасу</translation>
</message>
<message>
<source>Junctions</source>
<translation>Трійники</translation>
</message>
<message>
<source>Laid against optimal diameter</source>
<translation>Укладений діаметр до оптимального</translation>
</message>
<message>
<source>Laid to grade</source>
<translation>Укладено з похилом</translation>
</message>
<message>
<source>Land is wet where the water table is nearer the surface. In the height unit.</source>
<translation>Ділянка перезволожена там, де ґрунтові води ближче до поверхні. В одиницях висоти.</translation>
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
<source>Least cover</source>
<translation>Найменша засипка</translation>
</message>
<message>
<source>Least depth of the water table</source>
<translation>Найменша глибина ґрунтових вод</translation>
</message>
<message>
<source>Least grade</source>
<translation>Найменший похил</translation>
</message>
<message>
<source>Least lift that scours</source>
<translation>Найменший підйом для змиву</translation>
</message>
<message>
<source>Least velocity</source>
<translation>Найменша швидкість</translation>
</message>
<message>
<source>Length</source>
<translation>Довжина</translation>
</message>
<message>
<source>Length outside the limits</source>
<translation>Довжина поза межами</translation>
</message>
<message>
<source>Length slower than the least velocity</source>
<translation>Довжина зі швидкістю, нижчою за найменшу</translation>
</message>
<message>
<source>Length, cost and fittings by size.</source>
<translation>Довжина, вартість і фасонні частини за типорозмірами.</translation>
</message>
<message>
<source>Lift</source>
<translation>Підйом</translation>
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
<source>Lines into which mains, or single drains, may run.</source>
<translation>Лінії, у які можуть впадати колектори або окремі дрени.</translation>
</message>
<message>
<source>Lines. A network's outlet is the free end within 10 m of one, unless an outlet point names another.</source>
<translation>Лінії. Гирлом мережі є вільний кінець у межах 10 м від каналу, якщо точка гирла не вказує інший.</translation>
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
<source>Longer rows get another main.</source>
<translation>Довші ряди отримують ще один колектор.</translation>
</message>
<message>
<source>Longest lateral</source>
<translation>Найбільша довжина дрени</translation>
</message>
<message>
<source>Loop</source>
<translation>Кільце</translation>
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
<source>Made with Subdrain {version}.</source>
<translation>Створено в Subdrain {version}.</translation>
</message>
<message>
<source>Mains to keep</source>
<translation>Колектори, які треба зберегти</translation>
</message>
<message>
<source>Makes a copy of the drains that is joined, split at junctions and drawn downstream, and a point for each problem: near misses, crossings, loops, duplicates, reversed lines, sags, pipes that narrow, laterals that enter too low, too little cover, and outlets that look wrong.</source>
<translation>Створює копію дрен, з’єднану, розрізану у вузлах і спрямовану за течією, та точку для кожної проблеми: недоведених кінців, перетинів, кілець, дублікатів, обернених ліній, прогинів, звужень, занизьких приєднань, малої засипки й сумнівних гирл.</translation>
</message>
<message>
<source>Manning</source>
<translation>Маннінг</translation>
</message>
<message>
<source>Manning's n (0.015 if not set), Colebrook's k_s in mm (3), or λ (0.03).</source>
<translation>n Маннінга (0,015, якщо не задано), k_s Колбрука в мм (3) або λ (0,03).</translation>
</message>
<message>
<source>Manual</source>
<translation>Посібник</translation>
</message>
<message>
<source>Maps how deep the water table stands under a steady recharge, and how many days a full field takes to drain. Soil and pipes are solved together, so a narrow main, a sag or a high ditch shows as wet land.</source>
<translation>Показує на карті, на якій глибині стоять ґрунтові води за сталого живлення і за скільки діб осушується насичене поле. Ґрунт і труби розраховуються разом, тож вузький колектор, просідання або високий рівень у каналі видно як перезволожену ділянку.</translation>
</message>
<message>
<source>Margins</source>
<translation>Краї</translation>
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
<source>Midway between the drains, in the height unit.</source>
<translation>Посередині між дренами, в одиницях висоти.</translation>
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
<source>Name</source>
<translation>Назва</translation>
</message>
<message>
<source>Names the runs of a design, and stations each from its lower end. It writes them for CAD, for survey instruments, and as a sheet with cut and grade at every stake.</source>
<translation>Дає трасам проєкту назви й веде пікетаж кожної від нижнього кінця. Записує їх для САПР, для геодезичних приладів і як відомість із виїмкою та похилом на кожному пікеті.</translation>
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
<source>Near miss: the end at {place} is {value:.2f} m from another network. Join it, or raise SNAP.</source>
<translation>Недоведений кінець: точка {place} лежить за {value:.2f} м від іншої мережі. Приєднайте її або збільште SNAP.</translation>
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
<source>Network {number} is sized for {rate:.1f} mm/day, where practice is {low:g} to {high:g} (networks outside that: {count}). Check K and the water table, or give DRAINAGE_RATE.</source>
<translation>Мережу {number} розраховано на {rate:.1f} мм/добу, тоді як на практиці беруть від {low:g} до {high:g} (мереж поза цими межами: {count}). Перевірте K і рівень ґрунтових вод або задайте DRAINAGE_RATE.</translation>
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
<source>No catalogue size is large enough for its last section.</source>
<translation>Для останньої ділянки в каталозі немає достатнього типорозміру.</translation>
</message>
<message>
<source>No catalogue size is large enough: it needs {mm:.0f} mm.</source>
<translation>У каталозі немає достатнього типорозміру: потрібно {mm:.0f} мм.</translation>
</message>
<message>
<source>No drain ends within 10 m of DITCHES, so they are not used.</source>
<translation>Жодна дрена не закінчується в межах 10 м від DITCHES, тому їх не використано.</translation>
</message>
<message>
<source>No drain is near enough. Add drains here.</source>
<translation>Поблизу немає дрен. Додайте їх тут.</translation>
</message>
<message>
<source>No lift that a vacuum can hold will scour it.</source>
<translation>Жоден підйом, який утримає вакуум, не змиє наносів.</translation>
</message>
<message>
<source>No machine has read these files. Check them on yours before you dig.</source>
<translation>Жодна машина ще не читала цих файлів. Перевірте їх на своїй, перш ніж копати.</translation>
</message>
<message>
<source>No main with straight laterals was found for it within the limits.</source>
<translation>Для цієї ділянки не знайдено колектора з прямими дренами в заданих межах.</translation>
</message>
<message>
<source>No outlet</source>
<translation>Немає гирла</translation>
</message>
<message>
<source>No pipe from an outlet can reach it with its cover. It needs a lower or nearer outlet, a greater depth, or a pump.</source>
<translation>Жодна труба від гирла не дійде сюди з потрібною засипкою. Потрібне нижче чи ближче гирло, більша глибина або насос.</translation>
</message>
<message>
<source>No route found</source>
<translation>Трасу не знайдено</translation>
</message>
<message>
<source>No spacing from 1 to 2000 m fits. Check the conductivity and the rate.</source>
<translation>Жодна відстань від 1 до 2000 м не підходить. Перевірте коефіцієнт фільтрації та модуль стоку.</translation>
</message>
<message>
<source>No value</source>
<translation>Немає значення</translation>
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
<source>No, false or 0 for solid pipe. Without it, all pipes are perforated.</source>
<translation>«Ні», false або 0 — для глухої труби. Без цього поля всі труби перфоровані.</translation>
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
<source>Not needed when nothing is measured from the ground.</source>
<translation>Не потрібна, якщо нічого не відлічується від поверхні землі.</translation>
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
<source>Of rasters, Z, depths and levels. Result fields stay metric.</source>
<translation>Для растрів, Z, глибин і рівнів. Поля результатів залишаються метричними.</translation>
</message>
<message>
<source>Of that, inlets bring {flow:.3f} l/s.</source>
<translation>З них водоприймальні колодязі дають {flow:.3f} л/с.</translation>
</message>
<message>
<source>Of the diameters that you give. Result fields stay in mm.</source>
<translation>Для діаметрів, які ви задаєте. Поля результатів залишаються в мм.</translation>
</message>
<message>
<source>Of the line and the column.</source>
<translation>Для лінії та колони.</translation>
</message>
<message>
<source>Of the sediment that is to be moved.</source>
<translation>Для наносів, які треба зрушити.</translation>
</message>
<message>
<source>Of {count} layouts at a spacing of {spacing:.1f} m, the first here was chosen.</source>
<translation>Схем із відстанню між дренами {spacing:.1f} м перевірено: {count}. Вибрано першу з наведених.</translation>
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
<source>On a layer that is being edited it is one undo step, left unsaved. Otherwise it saves.</source>
<translation>У шарі, що редагується, це один крок скасування, без збереження. Інакше зміни зберігаються.</translation>
</message>
<message>
<source>Once the column drops below the line, air gets in and the rest of the swing is only indicative.</source>
<translation>Коли вода в колоні опускається нижче за лінію, потрапляє повітря, і решта коливань лише орієнтовна.</translation>
</message>
<message>
<source>One GeoPackage for each job.</source>
<translation>Один GeoPackage на кожне завдання.</translation>
</message>
<message>
<source>One HTML file, with plots.</source>
<translation>Один файл HTML із графіками.</translation>
</message>
<message>
<source>One row for each job, with its totals or why it failed.</source>
<translation>Один рядок на кожне завдання: підсумки або причина невдачі.</translation>
</message>
<message>
<source>One run a row: a name column, and columns named after the parameters. Paths are relative to the table.</source>
<translation>Один запуск у рядку: стовпець name і стовпці з назвами параметрів. Шляхи задаються відносно таблиці.</translation>
</message>
<message>
<source>Only its lowest {value:.0f} m are under the water table. Shorten it.</source>
<translation>Під рівнем ґрунтових вод лише нижні {value:.0f} м. Укоротіть дрену.</translation>
</message>
<message>
<source>Only the longest of its {value:.0f} parts is designed.</source>
<translation>Спроєктовано лише найдовшу з частин; усього їх {value:.0f}.</translation>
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
<source>Outlet</source>
<translation>Гирло</translation>
</message>
<message>
<source>Outlet over the ditch</source>
<translation>Перевищення гирла над каналом</translation>
</message>
<message>
<source>Outlet points</source>
<translation>Точки гирл</translation>
</message>
<message>
<source>Outlet was guessed</source>
<translation>Гирло визначено за припущенням</translation>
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
<source>Over the river</source>
<translation>Над річкою</translation>
</message>
<message>
<source>Overloaded</source>
<translation>Перевантажена</translation>
</message>
<message>
<source>Overrides the number, in the same unit. Where a cell is empty the number serves.</source>
<translation>Замінює число, у тих самих одиницях. Для порожньої комірки береться число.</translation>
</message>
<message>
<source>Own inflow</source>
<translation>Власний приплив</translation>
</message>
<message>
<source>Parallel</source>
<translation>Паралельна</translation>
</message>
<message>
<source>Parameter</source>
<translation>Параметр</translation>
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
<source>Peak (m/s)</source>
<translation>Максимальна (м/с)</translation>
</message>
<message>
<source>Peak velocity</source>
<translation>Максимальна швидкість</translation>
</message>
<message>
<source>Peak velocity and deepest drop at other lengths and diameters. The dot is this line.</source>
<translation>Максимальна швидкість і максимальне заглиблення рівня за інших довжин і діаметрів. Точка — це дана лінія.</translation>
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
<source>Pipes that come out of the ground: {count}. Their cover is in sd_cover_m.</source>
<translation>Труб, що виходять на поверхню: {count}. Їхню засипку наведено в sd_cover_m.</translation>
</message>
<message>
<source>Pipes with less than MIN_COVER over their size: {count}. {name} has {cover:.2f} m. Run "Design drawn drains", which leaves room for them.</source>
<translation>Труб, над якими засипка менша за MIN_COVER: {count}. {name} має {cover:.2f} м. Запустіть «Запроєктувати накреслені дрени»: цей алгоритм лишає для них місце.</translation>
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
<source>Point, northing, easting, elevation of the invert, and description.</source>
<translation>Точка, північна й східна координати, позначка лотка та опис.</translation>
</message>
<message>
<source>Points at which water may leave. Give these, or ditches.</source>
<translation>Точки, де можна відвести воду. Задайте їх або канали.</translation>
</message>
<message>
<source>Points within 10 m of a drain. They override the flow direction of their networks.</source>
<translation>Точки не далі 10 м від дрени. Вони визначають напрямок течії у своїх мережах.</translation>
</message>
<message>
<source>Points within 10 m of a drain: surface inlets, springs, or flow from land upstream.</source>
<translation>Точки в межах 10 м від дрени: поглиначі поверхневих вод, джерела або стік із вищих земель.</translation>
</message>
<message>
<source>Points, lines or polygons: poles, cables, trees, buildings.</source>
<translation>Точки, лінії або полігони: опори, кабелі, дерева, будівлі.</translation>
</message>
<message>
<source>Polygons of any shape, with or without holes.</source>
<translation>Полігони будь-якої форми, з отворами чи без.</translation>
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
<source>QGIS for macOS brings its own. Remove any copy that pip has installed, or install a current QGIS.</source>
<translation>QGIS для macOS має власну. Видаліть копію, встановлену через pip, якщо така є, або встановіть актуальну версію QGIS.</translation>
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
<source>Result file</source>
<translation>Файл результату</translation>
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
<source>SWMM</source>
<translation>SWMM</translation>
</message>
<message>
<source>Sag</source>
<translation>Просідання</translation>
</message>
<message>
<source>Saturated hydraulic conductivity.</source>
<translation>Коефіцієнт фільтрації насиченого ґрунту.</translation>
</message>
<message>
<source>Saved against one size</source>
<translation>Економія проти одного діаметра</translation>
</message>
<message>
<source>Save…</source>
<translation>Зберегти…</translation>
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
<source>Select a drain to see its long section.</source>
<translation>Виберіть дрену, щоб побачити її поздовжній профіль.</translation>
</message>
<message>
<source>Self-cleansing diameter</source>
<translation>Діаметр самоочищення</translation>
</message>
<message>
<source>Set an outlet</source>
<translation>Задати гирло</translation>
</message>
<message>
<source>Sets the inverts of whole networks together. They keep the least grade, the least cover and the greatest depth, and laterals come in at or above their main. Within that they stay near the drain depth, with few grade breaks.</source>
<translation>Призначає позначки лотків одразу для цілих мереж. Дотримано найменшого похилу, найменшої засипки й найбільшої глибини, а дрени входять не нижче за свій колектор. У цих межах лотки тримаються близько до заданої глибини, з небагатьма переломами похилу.</translation>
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
<source>Shortest run of one size</source>
<translation>Найкоротша ділянка одного типорозміру</translation>
</message>
<message>
<source>Show the panel</source>
<translation>Показати панель</translation>
</message>
<message>
<source>Silt can settle over {value:.0f} m of it.</source>
<translation>Наноси можуть осідати на {value:.0f} м її довжини.</translation>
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
<source>Smaller wiggles are noise, in the height unit. If not set, it is estimated from each line's scatter, and is at least 1 cm.</source>
<translation>Менші коливання вважаються шумом; в одиницях висоти. Якщо не задано, оцінюється за розкидом кожної лінії та становить щонайменше 1 см.</translation>
</message>
<message>
<source>Smallest inner diameter</source>
<translation>Найменший внутрішній діаметр</translation>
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
<source>Soil over the crown, in the height unit.</source>
<translation>Ґрунт над шелигою, в одиницях висоти.</translation>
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
<source>Some DITCHES have no level, and are taken as dry to their bed in the DEM. Give DITCH_LEVEL.</source>
<translation>Деякі DITCHES не мають рівня, тому їх прийнято сухими до дна за ЦМР. Задайте DITCH_LEVEL.</translation>
</message>
<message>
<source>Some flows are too large for the catalogue. Add larger sizes, or split the network.</source>
<translation>Деякі витрати завеликі для каталогу. Додайте більші типорозміри або розділіть мережу.</translation>
</message>
<message>
<source>Some of its result fields have changed.</source>
<translation>Деякі його поля результатів змінилися.</translation>
</message>
<message>
<source>Some sizes have no price, so diameter times length stands for cost.</source>
<translation>Деякі типорозміри не мають ціни, тому за вартість узято добуток діаметра й довжини.</translation>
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
<source>Station</source>
<translation>Пікет</translation>
</message>
<message>
<source>Stations</source>
<translation>Пікети</translation>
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
<source>Steady, under the ground, in the height unit.</source>
<translation>Усталена, від поверхні землі, в одиницях висоти.</translation>
</message>
<message>
<source>Stepping the sizes saves {share:.0%} against one size for each drain.</source>
<translation>Ступінчасті діаметри заощаджують {share:.0%} проти одного діаметра на кожну дрену.</translation>
</message>
<message>
<source>Subdrain cannot start: {problem}</source>
<translation>Subdrain не може запуститися: {problem}</translation>
</message>
<message>
<source>Subdrain results</source>
<translation>Результати Subdrain</translation>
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
<source>That catalogue size is rougher ({value:g}) than assumed, and too small.</source>
<translation>Цей типорозмір шорсткіший ({value:g}), ніж прийнято, і тому замалий.</translation>
</message>
<message>
<source>That is a local cut through a road or a bank.</source>
<translation>Це місцева виїмка крізь дорогу або кавальєр.</translation>
</message>
<message>
<source>That is by the published closed form. The network method gives {flow:.3f} l/s.</source>
<translation>Це за опублікованою формулою. Мережевий метод дає {flow:.3f} л/с.</translation>
</message>
<message>
<source>The DEM does not cover it.</source>
<translation>ЦМР не покриває цієї ділянки.</translation>
</message>
<message>
<source>The DEM shows no bed for some DITCHES, so outlets may lie under them. Give DITCH_LEVEL or OUTLET_INVERT.</source>
<translation>Для деяких DITCHES на ЦМР не видно дна, тому гирла можуть опинитися нижче за них. Задайте DITCH_LEVEL або OUTLET_INVERT.</translation>
</message>
<message>
<source>The Shapefile names no code page, so it is read as {name}.</source>
<translation>У Shapefile не вказано кодової сторінки, тому його прочитано як {name}.</translation>
</message>
<message>
<source>The answer is only as good as the soil conductivity. The report gives it at half and at twice that too.</source>
<translation>Відповідь точна лише настільки, наскільки точний коефіцієнт фільтрації. Звіт дає її також для вдвічі меншого і вдвічі більшого.</translation>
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
<source>The catalogue's column "{column}" is not used. Its columns are name, inner_mm, roughness and price.</source>
<translation>Стовпець каталогу «{column}» не використано. Каталог має стовпці name, inner_mm, roughness і price.</translation>
</message>
<message>
<source>The cheapest</source>
<translation>Найдешевша</translation>
</message>
<message>
<source>The cheapest tries both.</source>
<translation>«Найдешевша» перевіряє обидві.</translation>
</message>
<message>
<source>The clear width.</source>
<translation>Ширина у просвіті.</translation>
</message>
<message>
<source>The closed form can give much too little flow. Use it to compare.</source>
<translation>Формула може значно занижувати витрату. Використовуйте її для порівняння.</translation>
</message>
<message>
<source>The column "{column}" is not a parameter, and is not used.</source>
<translation>Стовпець «{column}» не є параметром і не використовується.</translation>
</message>
<message>
<source>The column drops {value:.2f} m below the line, which lets air in.</source>
<translation>Вода в колоні опускається на {value:.2f} м нижче за лінію, і в лінію потрапляє повітря.</translation>
</message>
<message>
<source>The column is so narrow that it empties. Widen it.</source>
<translation>Колона така вузька, що спорожнюється. Розширте її.</translation>
</message>
<message>
<source>The conductivity raster has no usable value under it.</source>
<translation>Растр коефіцієнта фільтрації не має тут придатного значення.</translation>
</message>
<message>
<source>The design integrates eqs. 2 and 3 of Kravchuk and Kravchuk (2025), so inflow and friction balance.</source>
<translation>Проєкт інтегрує рівняння 2 і 3 Кравчука й Кравчук (2025), тож приплив і тертя збалансовані.</translation>
</message>
<message>
<source>The design was made in another height unit. Check HEIGHT_UNIT.</source>
<translation>Проєкт створено в інших одиницях висоти. Перевірте HEIGHT_UNIT.</translation>
</message>
<message>
<source>The design water table is not above the drains.</source>
<translation>Розрахунковий рівень ґрунтових вод не вищий за дрени.</translation>
</message>
<message>
<source>The drains are in degrees, so {crs} serves. Set TARGET_CRS to the site's grid.</source>
<translation>Координати дрен у градусах, тому використано {crs}. Задайте в TARGET_CRS систему координат майданчика.</translation>
</message>
<message>
<source>The drains are not sized, so all are taken as 80 mm. Size them, or give DIAMETER.</source>
<translation>Розміри дрен не підібрано, тому всі прийнято за 80 мм. Підберіть їх або задайте DIAMETER.</translation>
</message>
<message>
<source>The drains have no CRS, so they take that of {name}.</source>
<translation>Дрени не мають системи координат, тому взято систему {name}.</translation>
</message>
<message>
<source>The drains have no CRS. Their coordinates are taken as metres.</source>
<translation>Дрени не мають системи координат. Їхні координати взято за метри.</translation>
</message>
<message>
<source>The drains lie too far apart: this soil needs {spacing:.1f} m.</source>
<translation>Дрени лежать зарідко: цей ґрунт потребує {spacing:.1f} м.</translation>
</message>
<message>
<source>The drains lie too shallow for the target depth here.</source>
<translation>Дрени лежать тут замілко для норми осушення.</translation>
</message>
<message>
<source>The drains lie where {crs} distorts lengths by {share:.0%}. Lengths are corrected; check that the layer's CRS is right.</source>
<translation>Дрени лежать там, де {crs} спотворює довжини на {share:.0%}. Довжини виправлено; перевірте систему координат шару.</translation>
</message>
<message>
<source>The drains serve {share:.1%} of {area:.2f} ha.</source>
<translation>Дрени осушують {share:.1%} із {area:.2f} га.</translation>
</message>
<message>
<source>The elevation midway between drains, carried across them. An assessment takes it as its water table.</source>
<translation>Позначка посередині між дренами, продовжена над ними. Оцінка мережі бере її за рівень ґрунтових вод.</translation>
</message>
<message>
<source>The fall did not settle in the field at {place}, so DAYS leaves it out.</source>
<translation>Розрахунок зниження рівня на полі в точці {place} не зійшовся, тому в DAYS його немає.</translation>
</message>
<message>
<source>The field {field} is empty, so it counts as yes.</source>
<translation>Поле {field} порожнє, тому взято «так».</translation>
</message>
<message>
<source>The field {field} is empty, so the default serves.</source>
<translation>Поле {field} порожнє, тому взято типове значення.</translation>
</message>
<message>
<source>The field {field} is empty, so {value} serves.</source>
<translation>Поле {field} порожнє, тому взято {value}.</translation>
</message>
<message>
<source>The field {name} has no area, and is left out.</source>
<translation>Поле {name} не має площі, його пропущено.</translation>
</message>
<message>
<source>The field {name} is not laid out. {reason}</source>
<translation>Дренаж на полі {name} не розміщено. {reason}</translation>
</message>
<message>
<source>The flow is steady, and the water table is taken as given: the drains do not lower it.</source>
<translation>Рух усталений, а рівень ґрунтових вод узято як заданий: дрени його не знижують.</translation>
</message>
<message>
<source>The ground is the DEM's. Check it against the site before you dig.</source>
<translation>Позначки землі взято з ЦМР. Перевірте їх на місці, перш ніж копати.</translation>
</message>
<message>
<source>The inlet at {place} is on a skipped drain, so its {litres:.3g} l/s are left out.</source>
<translation>Водоприймальний колодязь у точці {place} стоїть на пропущеній дрені, тому його {litres:.3g} л/с не враховано.</translation>
</message>
<message>
<source>The invert rises {value:.2f} m along the flow.</source>
<translation>Лоток піднімається за течією на {value:.2f} м.</translation>
</message>
<message>
<source>The job "{name}" failed. {reason}</source>
<translation>Завдання «{name}» не вдалося. {reason}</translation>
</message>
<message>
<source>The land to solve. If not set, half a spacing around the drains.</source>
<translation>Територія розрахунку. Якщо не задано, половина відстані між дренами довкола них.</translation>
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
<source>The lines fork at {place}. All water takes the shortest way.</source>
<translation>Лінії розгалужуються в точці {place}. Уся вода йде найкоротшим шляхом.</translation>
</message>
<message>
<source>The optimal diameter is the smallest that carries, full-bore, the flow that would arrive if no pipe held water back.</source>
<translation>Оптимальний діаметр — найменший, що повним перерізом пропускає витрату, яка надійшла б, якби жодна труба не підпирала воду.</translation>
</message>
<message>
<source>The outlet at {place} is a close call: it could also be at {other}. Set OUTLETS or DITCHES to say which.</source>
<translation>Гирло в точці {place} визначено непевно: воно може бути й у точці {other}. Укажіть його через OUTLETS або DITCHES.</translation>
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
<source>The pipes are sized for {rate:.1f} mm/day over {area:.2f} ha.</source>
<translation>Труби розраховано на {rate:.1f} мм/добу з площі {area:.2f} га.</translation>
</message>
<message>
<source>The pipes stand under pressure. Widen them, or take out a sag.</source>
<translation>Труби працюють під напором. Збільште їх або усуньте просідання.</translation>
</message>
<message>
<source>The polygons, with spacing and Φ.</source>
<translation>Полігони з відстанню між дренами та Φ.</translation>
</message>
<message>
<source>The pressure in the pipe stands {value:.2f} m above the ground.</source>
<translation>Напір у трубі на {value:.2f} м вищий за поверхню землі.</translation>
</message>
<message>
<source>The process that ran this job died. Run it alone to see why.</source>
<translation>Процес, що виконував це завдання, аварійно завершився. Запустіть завдання окремо, щоб побачити причину.</translation>
</message>
<message>
<source>The published formulas (eqs. 12 and 13) ignore the water balance. They hold only at the highest velocity, under a level water table.</source>
<translation>Опубліковані формули (12 і 13) не враховують водного балансу. Вони чинні лише за найбільшої швидкості й горизонтального рівня ґрунтових вод.</translation>
</message>
<message>
<source>The same results for each stretch between junctions, drawn downstream.</source>
<translation>Ті самі результати для кожної ділянки між вузлами, спрямованої за течією.</translation>
</message>
<message>
<source>The scipy of this QGIS has only an older solver, which could not grade these drains. Use a QGIS that has scipy 1.6 or later, or grade one network at a time.</source>
<translation>Бібліотека scipy у цьому QGIS має лише старіший розв’язувач, і він не зміг призначити похили цим дренам. Скористайтеся QGIS зі scipy 1.6 чи новішою або проєктуйте по одній мережі.</translation>
</message>
<message>
<source>The sediment moves when the wall shear passes Shields' threshold for loose quartz grains. Cohesive deposits need more.</source>
<translation>Наноси рухаються, коли дотичне напруження на стінці перевищує поріг Шильдса для незв’язних кварцових частинок. Зв’язні відклади потребують більшого.</translation>
</message>
<message>
<source>The sediment stays: it needs {value:.2f} m/s.</source>
<translation>Наноси залишаються: потрібно {value:.2f} м/с.</translation>
</message>
<message>
<source>The selection or the filter of INPUT cuts a network, as at {place}. What is left out brings no water and holds none back, so select whole networks.</source>
<translation>Вибірка або фільтр INPUT розрізає мережу, зокрема в точці {place}. Вилучена частина не дає води й не створює підпору, тож вибирайте мережі цілком.</translation>
</message>
<message>
<source>The share of the soil's volume that drains as the water table falls.</source>
<translation>Частка об’єму ґрунту, що звільняється від води, коли її рівень знижується.</translation>
</message>
<message>
<source>The sizes that can be bought.</source>
<translation>Типорозміри, які можна придбати.</translation>
</message>
<message>
<source>The soil is tight: it would need drains {spacing:.1f} m apart.</source>
<translation>Ґрунт малопроникний: він потребував би дрен через {spacing:.1f} м.</translation>
</message>
<message>
<source>The solver did not settle on this network, so no flow is given.</source>
<translation>Розрахунок цієї мережі не збігся, тому витрату не наведено.</translation>
</message>
<message>
<source>The staking table: chainage, ground, invert, cut and grade.</source>
<translation>Розбивочна відомість: відстань, земля, лоток, виїмка та похил.</translation>
</message>
<message>
<source>The steady rain that reaches the water table.</source>
<translation>Сталі опади, що доходять до ґрунтових вод.</translation>
</message>
<message>
<source>The table is not in UTF-8, so it is read as {name}. If its names look wrong, save it as UTF-8.</source>
<translation>Таблиця не в UTF-8, тому її прочитано як {name}. Якщо назви спотворено, збережіть її в UTF-8.</translation>
</message>
<message>
<source>The velocity asked for cannot be held. It is designed at the highest, {value:.3f} m/s.</source>
<translation>Задану швидкість утримати неможливо. Дрену спроєктовано на найбільшу, {value:.3f} м/с.</translation>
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
<source>The water moves as one rigid column, with friction, local losses and the resistance of the air tube.</source>
<translation>Вода рухається як один жорсткий стовп, з тертям, місцевими опорами й опором трубки для зриву вакууму.</translation>
</message>
<message>
<source>The water reaches {value:.2f} m/s, over the greatest velocity.</source>
<translation>Швидкість води сягає {value:.2f} м/с і перевищує найбільшу допустиму.</translation>
</message>
<message>
<source>The water table did not settle in the field at {place}. Rasters and totals leave it out. Try another CELL.</source>
<translation>Розрахунок рівня ґрунтових вод на полі в точці {place} не зійшовся. У растрах і підсумках його немає. Спробуйте інший CELL.</translation>
</message>
<message>
<source>The water table is at or above the ground along most drains. Check that DEM and GROUNDWATER are the right way round.</source>
<translation>Уздовж більшості дрен ґрунтові води стоять на поверхні або вище. Перевірте, чи не переплутано DEM і GROUNDWATER.</translation>
</message>
<message>
<source>The water table is {value:.2f} m above the ground.</source>
<translation>Рівень ґрунтових вод на {value:.2f} м вищий за поверхню землі.</translation>
</message>
<message>
<source>The water-table raster holds</source>
<translation>Вміст растра ґрунтових вод</translation>
</message>
<message>
<source>The wheel zooms, and a double click shows it all.</source>
<translation>Коліщатко змінює масштаб, подвійне клацання показує все.</translation>
</message>
<message>
<source>The {shown} worst networks follow. {count} more are left out.</source>
<translation>Далі наведено найгірші мережі: {shown}. Не показано: {count}.</translation>
</message>
<message>
<source>There is no outlet or ditch within 1 km.</source>
<translation>У межах 1 км немає ні гирла, ні каналу.</translation>
</message>
<message>
<source>These costs are estimates for comparing layouts. Beside the pipe, digging costs as much as the smallest pipe, a junction as {junction:g} m of it, and an outlet as {outlet:g} m.</source>
<translation>Ці вартості — оцінки для порівняння схем. Окрім труб, копання коштує стільки ж, як найменша труба, з’єднання — як {junction:g} м такої труби, а гирло — як {outlet:g} м.</translation>
</message>
<message>
<source>They hold their level, in the fields and up to 10 m outside them.</source>
<translation>Тримають свій рівень у межах полів і до 10 м за ними.</translation>
</message>
<message>
<source>They keep their place, and are graded and sized anew.</source>
<translation>Вони лишаються на місці, а позначки й розміри визначаються заново.</translation>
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
<source>This size stays clean on a grade of {value:.2%}.</source>
<translation>Цей розмір не замулюється за похилу {value:.2%}.</translation>
</message>
<message>
<source>Time (s)</source>
<translation>Час (с)</translation>
</message>
<message>
<source>To blame</source>
<translation>Причина</translation>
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
<source>Too much of it is off the DEM, or on cells without data.</source>
<translation>Завелика частина лежить поза ЦМР або на комірках без даних.</translation>
</message>
<message>
<source>Too much of it is off the conductivity raster, or on cells without data.</source>
<translation>Завелика частина лежить поза растром коефіцієнта фільтрації або на комірках без даних.</translation>
</message>
<message>
<source>Too much of it is off the water-table raster, or on cells without data.</source>
<translation>Завелика частина лежить поза растром ґрунтових вод або на комірках без даних.</translation>
</message>
<message>
<source>Too narrow: the design flow needs {mm:.0f} mm.</source>
<translation>Завузька: для розрахункової витрати потрібно {mm:.0f} мм.</translation>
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
<source>Turns drawn lines into a finished design. It joins them, and then grades and sizes them until both agree, so that cover holds over the pipes that were chosen.</source>
<translation>Перетворює накреслені лінії на готовий проєкт. З’єднує їх, а тоді по черзі визначає позначки лотка й розміри, доки вони не узгодяться, щоб над вибраними трубами була потрібна засипка.</translation>
</message>
<message>
<source>Twice</source>
<translation>Удвічі більший</translation>
</message>
<message>
<source>Undrained land</source>
<translation>Неосушені ділянки</translation>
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
<source>Value</source>
<translation>Значення</translation>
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
<source>Velocity that scours</source>
<translation>Швидкість змиву</translation>
</message>
<message>
<source>Velocity to hold</source>
<translation>Потрібна швидкість</translation>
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
<source>Water also comes from a margin or from upslope. Add a drain here.</source>
<translation>Вода надходить також із краю поля або з вищих ділянок. Додайте тут дрену.</translation>
</message>
<message>
<source>Water balance in l/s: recharge {recharge:.3f} = drains {drains:.3f} + runoff {runoff:.3f} + ditches {ditches:.3f} + edge {edge:.3f}.</source>
<translation>Водний баланс, л/с: живлення {recharge:.3f} = дрени {drains:.3f} + поверхневий стік {runoff:.3f} + канали {ditches:.3f} + межа {edge:.3f}.</translation>
</message>
<message>
<source>Water depth</source>
<translation>Глибина вод</translation>
</message>
<message>
<source>Water flows through the soil by Dupuit's equation, over a barrier that follows the ground.</source>
<translation>Вода рухається в ґрунті за рівнянням Дюпюї над водотривом, що повторює рельєф.</translation>
</message>
<message>
<source>Water from upstream is passed through it.</source>
<translation>Воду згори пропущено через неї.</translation>
</message>
<message>
<source>Water is drawn up a vacuum column and let fall, and swings through the line. This gives each line the peak velocity and the deepest drop, whether the sediment moves, whether air gets in, and the least lift that scours.</source>
<translation>Воду піднімають у вакуум-колоні й відпускають, і вона коливається в лінії. Для кожної лінії визначаються максимальна швидкість і максимальне заглиблення рівня, чи рухаються наноси, чи потрапляє повітря, і найменший підйом для змиву.</translation>
</message>
<message>
<source>Water leaves it at {value:.0f} ends. Values are for the largest.</source>
<translation>Кінців, якими виходить вода: {value:.0f}. Значення наведено для найбільшого.</translation>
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
<source>Water over the outlet's invert</source>
<translation>Вода над лотком гирла</translation>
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
<source>Water-table slope Ī</source>
<translation>Похил рівня ґрунтових вод Ī</translation>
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
<source>What is farther than 0.75 spacings from perforated pipe, with the reason.</source>
<translation>Усе, що далі за 0,75 відстані між дренами від перфорованої труби, із зазначенням причини.</translation>
</message>
<message>
<source>What the design has decided</source>
<translation>Що визначено проєктом</translation>
</message>
<message>
<source>What the drains must carry away.</source>
<translation>Скільки води мають відводити дрени.</translation>
</message>
<message>
<source>What the drains take from a full field, without further rain.</source>
<translation>Що дрени відводять із насиченого поля без нових опадів.</translation>
</message>
<message>
<source>What the soil cannot take runs off, and does not come back. There is no evaporation.</source>
<translation>Вода, якої не приймає ґрунт, стікає і не повертається. Випаровування немає.</translation>
</message>
<message>
<source>What to fix, worst first</source>
<translation>Що виправити, від найгіршого</translation>
</message>
<message>
<source>Where inverts come from two fields, the copy has each piece's own inverts in them.</source>
<translation>Якщо позначки лотка беруться з двох полів, у копії ці поля містять позначки кожного відрізка.</translation>
</message>
<message>
<source>Where the ground allows no such design, the grade is kept, and the least breach of cover or depth is marked. An outlet comes out over its ditch, and a road is dug through.</source>
<translation>Де рельєф не дає такого рішення, похил зберігається, а найменше порушення засипки чи глибини позначається. Гирло виходить над каналом, а дорога перетинається виїмкою.</translation>
</message>
<message>
<source>Will the field drain: {name}</source>
<translation>Чи осушиться поле: {name}</translation>
</message>
<message>
<source>With coordinates in the layer's CRS.</source>
<translation>З координатами в системі координат шару.</translation>
</message>
<message>
<source>With two layers, Φ goes with the conductivity above the drains.</source>
<translation>Для двох шарів Φ відповідає коефіцієнту фільтрації над дренами.</translation>
</message>
<message>
<source>With what is to blame for each.</source>
<translation>Із зазначенням причини для кожної.</translation>
</message>
<message>
<source>Without a DEM or inverts, levels are not checked and outlets are a guess.</source>
<translation>Без ЦМР чи позначок лотка висоти не перевіряються, а гирла визначено за припущенням.</translation>
</message>
<message>
<source>Workers</source>
<translation>Процеси</translation>
</message>
<message>
<source>Writes the network, with its inflow from the soil, as an input file for SWMM or EPANET, so that an engineer can check the flows in another program. The file's title gives Subdrain's own outflow.</source>
<translation>Записує мережу разом із припливом із ґрунту як вхідний файл для SWMM або EPANET, щоб інженер міг перевірити витрати в іншій програмі. У заголовку файлу наведено витрату за Subdrain.</translation>
</message>
<message>
<source>Your own catalogue (CSV)</source>
<translation>Власний каталог (CSV)</translation>
</message>
<message>
<source>a depth of about {value:.1f} m is not believable. Set GROUNDWATER_SCALE: 0.01 for centimetres, and a negative factor if down is negative.</source>
<translation>глибина близько {value:.1f} м неправдоподібна. Задайте GROUNDWATER_SCALE: 0,01 для сантиметрів і від’ємний множник, якщо глибини від’ємні.</translation>
</message>
<message>
<source>a diameter of {value:g} mm looks like metres, centimetres or inches. Set DIAMETER_UNIT.</source>
<translation>діаметр {value:g} мм схожий на метри, сантиметри або дюйми. Задайте DIAMETER_UNIT.</translation>
</message>
<message>
<source>a feature has no usable place on the map. Correct it, or delete it.</source>
<translation>об’єкт не має придатного місця на карті. Виправте або видаліть його.</translation>
</message>
<message>
<source>a feature was refused</source>
<translation>об’єкт відхилено</translation>
</message>
<message>
<source>a field was refused</source>
<translation>поле не прийнято</translation>
</message>
<message>
<source>a main lies off the DEM. Use a DEM that covers it.</source>
<translation>колектор лежить поза ЦМР. Візьміть ЦМР, що його покриває.</translation>
</message>
<message>
<source>an expression is worked out once, and cannot read the features.</source>
<translation>вираз обчислюється один раз і не може читати об’єкти.</translation>
</message>
<message>
<source>another program has changed it meanwhile</source>
<translation>тим часом його змінила інша програма</translation>
</message>
<message>
<source>another program has locked it</source>
<translation>його заблокувала інша програма</translation>
</message>
<message>
<source>cannot open "{name}". Check the path and the format.</source>
<translation>не вдається відкрити «{name}». Перевірте шлях і формат.</translation>
</message>
<message>
<source>cannot read "{path}": {reason}. Check the path.</source>
<translation>не вдається прочитати «{path}»: {reason}. Перевірте шлях.</translation>
</message>
<message>
<source>cannot write to "{place}": {reason}. Choose a place that is writable and has room.</source>
<translation>не вдається записати в «{place}»: {reason}. Виберіть місце, де дозволено запис і є вільний простір.</translation>
</message>
<message>
<source>cells of {cell:g} m are too many. Give at least {least:.1f} m, or run fewer fields.</source>
<translation>комірок по {cell:g} м забагато. Задайте щонайменше {least:.1f} м або розраховуйте менше полів.</translation>
</message>
<message>
<source>cm</source>
<translation>см</translation>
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
<source>every drain has an invert that is many metres from the ground. Correct them.</source>
<translation>у кожної дрени є позначка лотка, що на багато метрів відрізняється від поверхні землі. Виправте їх.</translation>
</message>
<message>
<source>every drain is faulty or lies partly off a raster. Use rasters that cover them.</source>
<translation>усі дрени хибні або частково лежать поза растром. Візьміть растри, що їх покривають.</translation>
</message>
<message>
<source>ft</source>
<translation>фут.</translation>
</message>
<message>
<source>give either a table of jobs, or a FOLDER of layouts.</source>
<translation>укажіть або таблицю завдань, або теку зі схемами (FOLDER).</translation>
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
<source>invert fields are chosen but would not be used. Set INVERT_SOURCE to "Fields".</source>
<translation>поля позначок лотка вибрано, але їх не було б використано. В INVERT_SOURCE виберіть «Поля».</translation>
</message>
<message>
<source>inverts</source>
<translation>позначки лотка</translation>
</message>
<message>
<source>inverts are measured from the ground. Choose a DEM, or set INVERT_SOURCE to fields or vertex Z.</source>
<translation>позначки лотка відлічуються від поверхні землі. Виберіть ЦМР або задайте в INVERT_SOURCE поля чи Z вершин.</translation>
</message>
<message>
<source>inverts come from fields. Choose both fields.</source>
<translation>позначки лотка беруться з полів. Виберіть обидва поля.</translation>
</message>
<message>
<source>it has no points to enter at. Choose INLETS too.</source>
<translation>немає точок, у яких вона надходить. Виберіть також INLETS.</translation>
</message>
<message>
<source>it is a folder</source>
<translation>це тека</translation>
</message>
<message>
<source>it is less than MIN_COVER plus the diameter. Raise it, or lower MIN_COVER.</source>
<translation>значення менше за суму MIN_COVER і діаметра. Збільште його або зменште MIN_COVER.</translation>
</message>
<message>
<source>it is over 20 m from the ground at every outlet. Give an elevation, not a depth.</source>
<translation>у кожному гирлі значення відрізняється від поверхні землі більш як на 20 м. Укажіть позначку, а не глибину.</translation>
</message>
<message>
<source>it is read-only, or no ordinary file</source>
<translation>він лише для читання або не є звичайним файлом</translation>
</message>
<message>
<source>it is required. Add {name}=...</source>
<translation>це обов’язковий параметр. Додайте {name}=...</translation>
</message>
<message>
<source>it is required. Choose a folder.</source>
<translation>це обов’язковий параметр. Виберіть теку.</translation>
</message>
<message>
<source>it is required. Choose a layer.</source>
<translation>це обов’язковий параметр. Виберіть шар.</translation>
</message>
<message>
<source>it is so wide that drains which lie side by side are joined, or taken for one. Keep it well under the spacing.</source>
<translation>відстань така велика, що сусідні дрени з’єднуються або вважаються однією. Вона має бути значно меншою за відстань між дренами.</translation>
</message>
<message>
<source>it must be a whole number.</source>
<translation>це має бути ціле число.</translation>
</message>
<message>
<source>it must be less than V_MAX. Lower it, or raise V_MAX.</source>
<translation>значення має бути меншим за V_MAX. Зменште його або збільште V_MAX.</translation>
</message>
<message>
<source>its values are higher than any land.</source>
<translation>його значення вищі за будь-яку місцевість.</translation>
</message>
<message>
<source>its values are too large for a conductivity. Give them in m/day.</source>
<translation>його значення завеликі для коефіцієнта фільтрації. Задайте їх у м/добу.</translation>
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
<source>line {line} has more cells than the header. Put quotes around decimal commas, or save the table with semicolons.</source>
<translation>у рядку {line} більше комірок, ніж у заголовку. Візьміть числа з десятковою комою в лапки або збережіть таблицю з крапками з комою.</translation>
</message>
<message>
<source>line {line}, column {column}: {reason}</source>
<translation>рядок {line}, стовпець {column}: {reason}</translation>
</message>
<message>
<source>line {line}: "{value}" could mean two numbers. Leave out thousands separators, and use one decimal mark.</source>
<translation>рядок {line}: «{value}» може означати два різні числа. Приберіть розділювачі тисяч і вживайте один десятковий знак.</translation>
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
<source>more than a result of a batch</source>
<translation>не лише результат пакетної обробки</translation>
</message>
<message>
<source>no Dask scheduler answers at "{address}". Check the address.</source>
<translation>планувальник Dask не відповідає за адресою «{address}». Перевірте адресу.</translation>
</message>
<message>
<source>no Python was found that can start QGIS. Set WORKERS to 1.</source>
<translation>не знайдено Python, здатного запустити QGIS. Задайте WORKERS рівним 1.</translation>
</message>
<message>
<source>no catalogue size is that large. Lower it.</source>
<translation>у каталозі немає такого великого типорозміру. Зменште значення.</translation>
</message>
<message>
<source>no drain can be laid within the limits. {reason}</source>
<translation>у заданих межах не можна прокласти жодної дрени. {reason}</translation>
</message>
<message>
<source>no feature can be used. Correct them. The first: {reason}</source>
<translation>жоден об’єкт не придатний. Виправте їх. Перший: {reason}</translation>
</message>
<message>
<source>no field lies on the DEM. Check the CRS of both layers.</source>
<translation>жодне поле не лежить на ЦМР. Перевірте системи координат обох шарів.</translation>
</message>
<message>
<source>no perforated drain has a parallel neighbour within 100 m, so the spacing cannot be measured. Give SPACING, or with a water table PHI.</source>
<translation>жодна перфорована дрена не має паралельної сусідньої дрени в межах 100 м, тому відстань між дренами не виміряти. Задайте SPACING або, за рівня ґрунтових вод, PHI.</translation>
</message>
<message>
<source>no pipe is perforated. Check PERFORATED_FIELD.</source>
<translation>жодна труба не перфорована. Перевірте PERFORATED_FIELD.</translation>
</message>
<message>
<source>no point is within 10 m of a drain. Move them, or check the layer's CRS.</source>
<translation>жодна точка не лежить ближче ніж за 10 м від дрени. Перемістіть їх або перевірте систему координат шару.</translation>
</message>
<message>
<source>no vacuum holds water higher than {most} m. Give a lower lift.</source>
<translation>жоден вакуум не втримає воду вище за {most} м. Задайте менший підйом.</translation>
</message>
<message>
<source>no value in the field "{field}" is usable.</source>
<translation>у полі «{field}» немає придатних значень.</translation>
</message>
<message>
<source>no water is given. Choose a water-table raster, or give GROUNDWATER_DEPTH.</source>
<translation>воду не задано. Виберіть растр ґрунтових вод або задайте GROUNDWATER_DEPTH.</translation>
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
<source>stakes cannot be set in degrees. Choose a grid.</source>
<translation>пікети не можна задати в градусах. Виберіть прямокутну систему координат.</translation>
</message>
<message>
<source>the column "{column}" is not a parameter. Rename it, perhaps to {meant}.</source>
<translation>стовпець «{column}» не є параметром. Перейменуйте його, можливо, на {meant}.</translation>
</message>
<message>
<source>the column "{column}" is there twice. Remove one.</source>
<translation>стовпець «{column}» повторюється. Вилучіть один.</translation>
</message>
<message>
<source>the data source did not keep the values</source>
<translation>джерело даних не зберегло значень</translation>
</message>
<message>
<source>the data source did not keep your own values</source>
<translation>джерело даних не зберегло ваших власних значень</translation>
</message>
<message>
<source>the drains have no CRS. Assign theirs first.</source>
<translation>дрени не мають системи координат. Спершу призначте її.</translation>
</message>
<message>
<source>the drains have no place in this CRS. Choose another.</source>
<translation>дрени не мають місця в цій системі координат. Виберіть іншу.</translation>
</message>
<message>
<source>the expression "{text}" gives no value. Correct it.</source>
<translation>вираз «{text}» не дає значення. Виправте його.</translation>
</message>
<message>
<source>the field "{field}" holds no numbers. Choose another field.</source>
<translation>поле «{field}» не містить чисел. Виберіть інше поле.</translation>
</message>
<message>
<source>the field {field} was refused</source>
<translation>поле {field} відхилено</translation>
</message>
<message>
<source>the file is not whole</source>
<translation>файл неповний</translation>
</message>
<message>
<source>the folder has no layouts. Choose one with files of these kinds: {kinds}.</source>
<translation>у теці немає схем. Виберіть теку з файлами таких типів: {kinds}.</translation>
</message>
<message>
<source>the inlet at {place} has no flow. Give one here, or in INLET_FLOW_FIELD.</source>
<translation>водоприймальний колодязь у точці {place} не має витрати. Задайте її тут або в INLET_FLOW_FIELD.</translation>
</message>
<message>
<source>the inverts are about {invert:.1f} m, but the land is at about {land:.1f} m. Inverts must be elevations, in the datum of the rasters and in HEIGHT_UNIT. If they are depths, use DEPTH_FIELD.</source>
<translation>позначки лотка становлять близько {invert:.1f} м, а поверхня лежить приблизно на {land:.1f} м. Це мають бути позначки в системі висот растрів і в одиницях HEIGHT_UNIT. Якщо це глибини, використайте DEPTH_FIELD.</translation>
</message>
<message>
<source>the layer has no lines. Choose a line layer.</source>
<translation>у шарі немає ліній. Виберіть лінійний шар.</translation>
</message>
<message>
<source>the layer has no polygons. Choose a polygon layer.</source>
<translation>у шарі немає полігонів. Виберіть полігональний шар.</translation>
</message>
<message>
<source>the layer is read-only</source>
<translation>шар доступний лише для читання</translation>
</message>
<message>
<source>the layer is too large. The limits are 2 million lines, 50 million vertices and 500,000 km. Split it by catchment, or simplify its lines.</source>
<translation>шар завеликий. Межі: 2 мільйони ліній, 50 мільйонів вершин і 500 000 км. Розділіть його за водозборами або спростіть лінії.</translation>
</message>
<message>
<source>the layer's CRS is in degrees, but its coordinates are not. Assign the right CRS to the layer.</source>
<translation>система координат шару в градусах, а його координати — ні. Призначте шару правильну систему координат.</translation>
</message>
<message>
<source>the lines have no Z, or it is all zero. Take inverts from the DEM or from fields.</source>
<translation>лінії не мають Z, або Z скрізь нульове. Візьміть позначки лотка з ЦМР або з полів.</translation>
</message>
<message>
<source>the project</source>
<translation>проєкт</translation>
</message>
<message>
<source>the raster cannot be read. Check that its file is whole.</source>
<translation>растр не вдається прочитати. Перевірте, чи не пошкоджено файл.</translation>
</message>
<message>
<source>the raster has no data under any drain. Check that it covers them, and that the CRS of both layers is right.</source>
<translation>растр не має даних під жодною дреною. Перевірте, чи він їх покриває і чи правильні системи координат обох шарів.</translation>
</message>
<message>
<source>the results cannot be written back: {reason}. {state} Use "Assess a drainage network", which writes a new layer.</source>
<translation>результати не вдається записати в шар: {reason}. {state} Скористайтеся алгоритмом «Оцінити дренажну мережу», який створює новий шар.</translation>
</message>
<message>
<source>the row's unit is not the dialog's, but {names} comes from the dialog. Give that in the row too.</source>
<translation>одиниця в рядку інша, ніж у діалозі, але {names} узято з діалогу. Задайте це також у рядку.</translation>
</message>
<message>
<source>the table has no rows under its header. Add some.</source>
<translation>у таблиці немає рядків під заголовком. Додайте їх.</translation>
</message>
<message>
<source>the water needs a way out. Choose OUTLETS or DITCHES.</source>
<translation>воду треба кудись відвести. Виберіть OUTLETS або DITCHES.</translation>
</message>
<message>
<source>the water table did not settle. Try another cell size.</source>
<translation>розрахунок рівня ґрунтових вод не зійшовся. Спробуйте інший розмір комірки.</translation>
</message>
<message>
<source>the water table is at about {value:.1f} m, but the land is at about {land:.1f} m. Check GROUNDWATER_KIND and GROUNDWATER_SCALE, and that both have one datum.</source>
<translation>рівень ґрунтових вод близько {value:.1f} м, а місцевість — близько {land:.1f} м. Перевірте GROUNDWATER_KIND, GROUNDWATER_SCALE і чи спільна система висот.</translation>
</message>
<message>
<source>the water table is given as a depth, which needs the ground. Choose a DEM.</source>
<translation>рівень ґрунтових вод задано глибиною, а для цього потрібен рельєф. Виберіть ЦМР.</translation>
</message>
<message>
<source>the water table must be above the drains. Make it less than DEPTH.</source>
<translation>рівень ґрунтових вод має бути вищим за дрени. Задайте значення, менше за DEPTH.</translation>
</message>
<message>
<source>there are no features. Check the layer's filter and the selection.</source>
<translation>об’єктів немає. Перевірте фільтр шару та вибірку.</translation>
</message>
<message>
<source>there is no column "{column}". Add it to the header row.</source>
<translation>немає стовпця «{column}». Додайте його в рядок заголовка.</translation>
</message>
<message>
<source>there is no field "{field}". Choose one of: {fields}.</source>
<translation>немає поля «{field}». Виберіть одне з таких: {fields}.</translation>
</message>
<message>
<source>there is not enough memory for this layer. Run it in parts.</source>
<translation>для цього шару бракує пам’яті. Опрацюйте його частинами.</translation>
</message>
<message>
<source>there is too much land. The limits are 150 km of lateral for fields that share their pipes, and 3,000 km in all. Split the land, or check SPACING and the layer's CRS.</source>
<translation>площа завелика. Межі — 150 км дрен для полів зі спільними трубами і 3000 км загалом. Розділіть площу або перевірте SPACING і систему координат шару.</translation>
</message>
<message>
<source>these drains have no inverts. Run "Design drawn drains" first.</source>
<translation>ці дрени не мають позначок лотка. Спершу запустіть «Запроєктувати накреслені дрени».</translation>
</message>
<message>
<source>these must be points. Choose a point layer.</source>
<translation>це мають бути точки. Виберіть точковий шар.</translation>
</message>
<message>
<source>this format will not do. Choose a .tif file.</source>
<translation>цей формат не підходить. Виберіть файл .tif.</translation>
</message>
<message>
<source>this is a field of {layer}. Choose that layer too.</source>
<translation>це поле шару {layer}. Виберіть і цей шар.</translation>
</message>
<message>
<source>this is a picture: its bands hold colours, not values. Choose the raster that it was drawn from.</source>
<translation>це зображення: його канали містять кольори, а не значення. Виберіть растр, з якого його створено.</translation>
</message>
<message>
<source>this is also {other}, which would be lost. Choose another place.</source>
<translation>це також {other}, і його було б втрачено. Виберіть інше місце.</translation>
</message>
<message>
<source>this is not a parameter with a value. Write {name}=..., or see --help.</source>
<translation>це не параметр зі значенням. Напишіть {name}=... або див. --help.</translation>
</message>
<message>
<source>this is not a table that can be read. Save it as CSV.</source>
<translation>цю таблицю не вдається прочитати. Збережіть її як CSV.</translation>
</message>
<message>
<source>this layer is a picture or a web map, not a grid of values. Choose a file.</source>
<translation>цей шар є зображенням або вебкартою, а не сіткою значень. Виберіть файл.</translation>
</message>
<message>
<source>this needs {name}. {problem}</source>
<translation>для цього потрібна бібліотека {name}. {problem}</translation>
</message>
<message>
<source>values of about {value:.1f} m look like depths, not elevations: the land is at about {land:.1f} m. Set GROUNDWATER_KIND to "Depth below ground".</source>
<translation>значення близько {value:.1f} м схожі на глибини, а не на позначки: місцевість — близько {land:.1f} м. У GROUNDWATER_KIND виберіть «Глибина від поверхні».</translation>
</message>
<message>
<source>values of about {value:.1f} m look like elevations, not depths. Set GROUNDWATER_KIND to "Elevation".</source>
<translation>значення близько {value:.1f} м схожі на позначки, а не на глибини. У GROUNDWATER_KIND виберіть «Позначка».</translation>
</message>
<message>
<source>water passes through the drain {name}, which has no usable level or diameter. Correct it. {reason}</source>
<translation>вода проходить через дрену {name}, яка не має придатної позначки або діаметра. Виправте її. {reason}</translation>
</message>
<message>
<source>{area:.2f} ha lie off the DEM or K_RASTER, and are left out.</source>
<translation>{area:.2f} га лежать поза ЦМР або K_RASTER, їх пропущено.</translation>
</message>
<message>
<source>{area:.2f} ha stay undrained. {reason}</source>
<translation>{area:.2f} га лишаються неосушеними. {reason}</translation>
</message>
<message>
<source>{count} more are left out of this report. The result layer has them all.</source>
<translation>До цього звіту не ввійшло ще {count}. Усі вони є в шарі результатів.</translation>
</message>
<message>
<source>{count} more like that are in sd_notes.</source>
<translation>Подібних у sd_notes ще {count}.</translation>
</message>
<message>
<source>{count} more outlets are guessed.</source>
<translation>Гирл, визначених за припущенням, ще {count}.</translation>
</message>
<message>
<source>{flagged} of {count} need attention</source>
<translation>Потребують уваги {flagged} із {count}</translation>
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
<source>{layer}: points that have no place on the map are not used: {count}.</source>
<translation>{layer}: не використано точок без місця на карті: {count}.</translation>
</message>
<message>
<source>{layer}: the point at {place} is near no drain, and is not used.</source>
<translation>{layer}: точка {place} лежить далеко від усіх дрен, її не використано.</translation>
</message>
<message>
<source>{length:.0f} m of perforated pipe lie outside the land that is solved, and take no water.</source>
<translation>{length:.0f} м перфорованих труб лежать поза територією розрахунку й не приймають води.</translation>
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
<source>{name} has no designed invert or no size. Design the drains again.</source>
<translation>{name} не має проєктної позначки лотка або розміру. Запроєктуйте дрени заново.</translation>
</message>
<message>
<source>{name} is "{label}"</source>
<translation>{name} — це «{label}»</translation>
</message>
<message>
<source>{name} is not installed.</source>
<translation>Бібліотеку {name} не встановлено.</translation>
</message>
<message>
<source>{name} is version {version}, but {oldest} or later is needed.</source>
<translation>{name} має версію {version}, а потрібна {oldest} або новіша.</translation>
</message>
<message>
<source>{name} is {gap:.0f} m from the nearest outlet's invert. It must be an elevation, not a depth.</source>
<translation>{name} на {gap:.0f} м відрізняється від лотка найближчого гирла. Це має бути позначка, а не глибина.</translation>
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
<source>{name} rises along the flow. Design the drains again.</source>
<translation>{name} піднімається за течією. Запроєктуйте дрени заново.</translation>
</message>
<message>
<source>{name} says that its unit is "{unit}", and is read so. Other heights are read in HEIGHT_UNIT: check it.</source>
<translation>{name} має одиницю «{unit}», і його так і прочитано. Інші висоти читаються в HEIGHT_UNIT: перевірте цей параметр.</translation>
</message>
<message>
<source>{name}: cells that are {values} are taken as no data.</source>
<translation>{name}: комірки зі значеннями {values} вважаються відсутніми даними.</translation>
</message>
<message>
<source>{name}: it holds whole numbers only, which are too coarse for the slopes of drains. Use a raster with decimals.</source>
<translation>{name}: растр містить лише цілі числа, надто грубі для похилів дрен. Візьміть растр із дробовими значеннями.</translation>
</message>
<message>
<source>{name}: spikes that stand metres from all around them are taken as no data.</source>
<translation>{name}: викиди, що на метри відрізняються від усього довкола, вважаються відсутніми даними.</translation>
</message>
<message>
<source>{name}: this format leaves out features that have no geometry.</source>
<translation>{name}: цей формат пропускає об’єкти без геометрії.</translation>
</message>
<message>
<source>{name}: {reason} Correct it.</source>
<translation>{name}: {reason} Виправте це.</translation>
</message>
<message>
<source>{reason}. If it is open in QGIS or another program, close it there</source>
<translation>{reason}. Якщо файл відкрито в QGIS чи іншій програмі, закрийте його там</translation>
</message>
<message>
<source>{used} is given, so {unused} is not used.</source>
<translation>Задано {used}, тому {unused} не використовується.</translation>
</message>
<message>
<source>{value:.0%} of the network runs uphill to the outlet at {place}. Check it, or set OUTLETS.</source>
<translation>{value:.0%} мережі йде вгору до гирла в точці {place}. Перевірте його або задайте OUTLETS.</translation>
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
<source>Σζ, with the exit's 1. If not set, from the fittings.</source>
<translation>Σζ разом з одиницею на вихід. Якщо не задано, за фасонними частинами.</translation>
</message>
<message>
<source>ζ from the column into the line.</source>
<translation>ζ на вході з колони в лінію.</translation>
</message>
<message>
<source>ζ of a 10° diffuser.</source>
<translation>ζ дифузора з кутом 10°.</translation>
</message>
<message>
<source>ζ of a 30° bend.</source>
<translation>ζ повороту на 30°.</translation>
</message>
</context>
</TS>
