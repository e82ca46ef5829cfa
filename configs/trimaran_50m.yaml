# The 50 m trimaran of the tutorial, as `hullfatigue init --type trimaran --length 50 --speed "13 kn"` writes it.
# The scantlings are a first sizing by rule formulas, and fail in fatigue. layouts_at_equal_life.yaml designs them.
# x is forward from midship, y to port, z up from the waterline. Lengths are in m, plates and profiles in mm.
name: "trimaran_50m"

hull:
  length: 50
  beam: 4.55    # at the waterline
  draught: 1.98
  depth: 4.74    # from the keel to the main deck
  block_coefficient: 0.52
  midship_coefficient: 0.77
  transom: 0.6    # its breadth as a fraction of the beam; 0 is a pointed stern
  transom_draught: 0.35    # as a fraction of the draught
  flare: 2    # degrees
  stem_rake: 30    # degrees
  bow_flare: 8    # degrees
  side_hulls:
    length: 18
    beam: 1.05    # at the waterline
    draught: 0.99
    clearance: 5.23    # from the ship's centre plane to their middle
    stagger: -9    # of their midship, forward of the main hull's
    block_coefficient: 0.42
    midship_coefficient: 0.65
    stem_rake: 25    # degrees
    transom: 0.5    # its breadth as a fraction of the beam; 0 is a pointed stern
    transom_draught: 0.5    # as a fraction of the draught
  cross_deck:
    wet_deck_height: 1.6    # above the waterline
    setback_fore: 2.5
    setback_aft: 1
    radius_fore: 1.65    # rounds the corner with the main hull, in plan
    radius_aft: 1.65
    main_haunch: {breadth: 0.61, height: 0.56}
    side_haunch: {breadth: 0.61, height: 0.56}

structure:    # net scantlings, longitudinally stiffened
  material: steel
  stiffener_spacing: 0.55    # also the size of the elements
  frame_spacing: 1.65
  web_depth: 0.25
  floor_height: 0.49
  frame_flange: {width: 125, thickness: 8}
  centre_girder: T 250x6/125x8
  bulkhead_webs: T 250x6/125x8
  bulkhead_spacing: 4.95
  decks:    # besides the main deck
    - {name: second deck, z: 1.6}
  superstructure:
    - {name: deckhouse, x: [-10, 7.5], top: 5.41, half_breadth: 1.59}
  thickness:    # at the ends of the ship
    bottom: 6.5
    side: 6
    deck: 4
    bulkhead: 6.5
    web_frame: 5
    lower_deck: 4
    wet_deck: 7.5
    side_hull: 6
  stiffeners:
    default: HP 60x4
    bottom: HP 120x6
    side: HP 100x6
    deck: HP 80x5
    lower_deck: HP 60x4
    wet_deck: HP 120x6
    side_hull: HP 100x6
    bulkhead: HP 120x6
  plating:    # local scantlings; a later line replaces an earlier one
    - {zone: superstructure, thickness: 4, stiffener: HP 60x4}
    - {zone: fairing, thickness: 4, stiffener: HP 80x5}
    - {zone: bulkhead, z: [0.4, 2.9], thickness: 4.5}
    - {zone: bottom, x: [-14, 14], thickness: 7}
    - {zone: deck, x: [-19, 19], thickness: 5}
    - {zone: deck, x: [-14, 14], thickness: 6}

welds: all    # every weld, which takes some minutes; `none` assesses only the hot spots

hot_spots:    # welded details to follow by name
  - {name: front, joint: cross_deck_front_at_deck}
  - {name: wet deck, joint: wet_deck_at_main_hull}
  - {name: side hull, joint: wet_deck_at_side_hull}

loading_conditions:    # the items are all mass but the modelled structure and the liquids
  - name: design
    items:
      - {name: "machinery, fuel and cargo", mass: 88.72 t, centre: [0.75, 0, -0.69], size: [36.37, 4.55, 2.57], payload: true}
      - {name: outfit, mass: 47.77 t, centre: [0.75, 0, 0.83], size: [43.64, 5.46, 3.87]}

waves:    # frequencies are chosen for the ship
  speeds: [13 kn]
  headings: {from: 0, to: 330, step: 30}    # 180 is head seas
  roll_damping: 0.08    # viscous, as a fraction of critical damping

cuts:    # planes at which the RAOs of sectional loads are computed
  - {name: midship, normal: x, at: 0}
  - {name: cross_deck, normal: y, at: 3.49}

fatigue:    # the S-N curve follows the material, unless you give one
  scatter: world-wide    # or north-atlantic, a nautic zone, or your own table
  spreading: cos2    # or none, for long-crested seas
  design_life_years: 25
  at_sea: 0.85
