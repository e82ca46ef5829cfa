{% set comments = {
  "beam": "at the waterline",
  "depth": "from the keel to the main deck",
  "transom": "its breadth as a fraction of the beam; 0 is a pointed stern",
  "transom_draught": "as a fraction of the draught",
  "flare": "degrees",
  "stem_rake": "degrees",
  "bow_flare": "degrees",
  "parallel_middle_body": "as a fraction of the length",
  "flat_bottom": "as a fraction of the beam",
  "panel_size": "smaller panels resolve shorter waves",
  "demihull_offset": "from the ship's centre plane to each hull's middle",
  "clearance": "from the ship's centre plane to their middle",
  "stagger": "of their midship, forward of the main hull's",
  "wet_deck_height": "above the waterline",
  "radius_fore": "rounds the corner with the main hull, in plan",
  "stiffener_spacing": "also the size of the elements",
  "decks": "besides the main deck",
  "thickness": "at the ends of the ship",
  "plating": "local scantlings; a later line replaces an earlier one",
} %}
{% macro section(keys, indent) %}
{% for key, value in keys.items() %}
{% set comment = "    # " ~ comments[key] if key in comments else "" %}
{% if value is mapping and key in ("side_hulls", "cross_deck", "thickness", "stiffeners", "holds") %}
{{ indent }}{{ key }}:{{ comment }}
{{ section(value, indent ~ "  ") -}}
{% elif value is sequence and value is not string and value is not mapping and value and value[0] is mapping %}
{{ indent }}{{ key }}:{{ comment }}
{% for entry in value %}
{{ indent }}  - {{ entry | flow }}
{% endfor %}
{% else %}
{{ indent }}{{ key }}: {{ value | flow }}{{ comment }}
{% endif %}
{% endfor %}
{% endmacro %}
# yaml-language-server: $schema=hullfatigue.schema.json
# A starting point. The lines, layout and masses are typical guesses: put in your own. The scantlings are a first
# sizing by rule formulas, and no class approval. `hullfatigue check` gives their utilisations.
# x is forward from midship, y to port, z up from the waterline. Lengths are in m, plates and profiles in mm.
name: {{ name }}

hull:
{{ section(hull, "  ") }}
structure:    # net scantlings, longitudinally stiffened
{{ section(structure, "  ") }}
{% if tanks %}
tanks:    # each is the compartment round its points
{% for tank in tanks %}
  - {{ tank | flow }}
{% endfor %}

{% endif %}
welds: all    # every weld, which takes some minutes; `none` assesses only the hot spots

hot_spots:    # welded details to follow by name
{% for spot in hot_spots %}
  - {{ spot | flow }}
{% endfor %}

loading_conditions:    # the items are all mass but the modelled structure and the liquids
{% for condition in conditions %}
  - {{ section(condition, "    ")[4:] -}}
{% endfor %}

waves:    # frequencies are chosen for the ship
  speeds: [{{ knots }} kn]
  headings: {from: 0, to: 330, step: 30}    # 180 is head seas
  roll_damping: 0.08    # viscous, as a fraction of critical damping

cuts:    # planes at which the RAOs of sectional loads are computed
  - {name: midship, normal: x, at: 0}
{% if cross_deck is not none %}
  - {name: cross_deck, normal: y, at: {{ cross_deck }}}
{% endif %}

fatigue:    # the S-N curve follows the material, unless you give one
  scatter: world-wide    # or north-atlantic, a nautic zone, or your own table
  spreading: cos2    # or none, for long-crested seas
  design_life_years: 25
  at_sea: 0.85
