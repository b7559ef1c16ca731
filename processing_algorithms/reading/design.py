"""The fields in which a layer carries its design."""

BREAKS_FIELD = "sd_breaks"
ROUGHNESS_FIELD = "sd_rough"
