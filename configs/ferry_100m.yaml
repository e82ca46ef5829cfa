# A 100 m aluminium trimaran ferry, with a vehicle deck under a garage and a lounge. All values are ours, and typical
# of the kind. The scantlings are a first sizing by rule formulas, which `hullfatigue check` repeats.
name: ferry_100m

hull:
  length: 100
  beam: 8
  draught: 3.1
  depth: 8.3
  block_coefficient: 0.52
  midship_coefficient: 0.77
  transom: 0.65
  transom_draught: 0.4
  flare: 3
  stem_rake: 35
  bow_flare: 10
  side_hulls:
    length: 50
    beam: 2.2
    draught: 1.5
    block_coefficient: 0.42
    midship_coefficient: 0.65
    transom: 0.5
    transom_draught: 0.5
    stem_rake: 30
    bow_flare: 15    # without it, the bow is only 0.5 m broad where the cross-deck's front meets it
    clearance: 10.5
    stagger: -23
  cross_deck:
    wet_deck_height: 3.6
    setback_fore: 4
    setback_aft: 2
    sweep_fore: 14
    radius_aft: 2.5
    main_haunch: {breadth: 1.5, height: 1.4}
    side_haunch: {breadth: 1.2, height: 1.2}

structure:
  material: 5083-H116
  stiffener_material: 6082-T6
  stiffener_spacing: 0.35
  frame_spacing: 1.2
  web_depth: 0.5
  floor_height: 0.8
  frame_flange: {width: 150, thickness: 12}
  centre_girder: T 450x8/150x12
  bulkheads: [-36, -25, -13, 12, 22, 33, 42]    # the ends of the cross-deck, at -46 and -2, are bulkheads too
  bulkhead_webs: T 400x8/150x12
  decks:                                        # the main deck, at z = 5.2, is the vehicle deck
    - {name: second deck, z: 3.6}
  superstructure:
    - {name: garage, x: [-46, -2], top: 10.2, half_breadth: 10.5}
    - {name: forward garage, x: [-2, 22], top: 10.2}
    - {name: lounge, on: garage, x: [-36, -2], top: 13.2, half_breadth: 7}
  longitudinal_bulkheads:
    - {name: casing, y: 2.4, x: [-40, -2], z: [5.2, 10.2]}
  thickness: {bottom: 8, side: 7, deck: 7, lower_deck: 6, wet_deck: 8, side_hull: 7, bulkhead: 8.5, web_frame: 6}
  stiffeners:
    default: HP 100x7
    bottom: HP 120x6
    deck: HP 100x6
    lower_deck: HP 60x5
    wet_deck: HP 120x6
    bulkhead: HP 140x6.5
  plating:
    - {zone: [superstructure, casing], thickness: 6, stiffener: HP 60x5}
    - {zone: bulkhead, z: [1.1, 5.3], thickness: 6}
    - {zone: bottom, x: [-38, 38], thickness: 16}
    - {zone: bottom, x: [-28, 28], thickness: 23.5}
    - {zone: side, x: [-38, 38], thickness: 8.5}
    - {zone: side, x: [-28, 28], thickness: 9.5}
    - {zone: deck, x: [-38, 38], thickness: 9}
    - {zone: deck, x: [-28, 28], thickness: 11}

hot_spots:
  - {name: front, joint: cross_deck_front_at_deck, plate: shell}
  - {name: haunch toe, joint: wet_deck_at_main_hull}
  - {name: side haunch toe, joint: wet_deck_at_side_hull}

loading_conditions:
  - name: laden
    items:
      - {name: vehicles aft, mass: 200 t, on: main deck, centre: [-20, 0, 6.2], size: [36, 19, 2], payload: true}
      - {name: vehicles forward, mass: 90 t, on: main deck, centre: [10, 0, 6.2], size: [22, 7, 2], payload: true}
      - {name: passengers and lounge, mass: 90 t, on: garage, centre: [-19, 0, 11.2], size: [32, 13, 2]}
      - {name: machinery, mass: 200 t, centre: [-22, 0, -0.5], size: [36, 8, 4]}
      - {name: fuel and stores, mass: 260 t, centre: [14, 0, -1.2], size: [44, 8, 3.4]}
      - {name: outfit, mass: 257 t, centre: [14, 0, 2], size: [68, 9, 6]}

waves:
  speeds: [30 kn]
  roll_damping: 0.08

cuts:
  - {name: midship, normal: x, at: 0}
  - {name: cross_deck, normal: y, at: 6.8}

fatigue:                                        # the S-N curve is aluminium's
  scatter: zone-26                              # the western Mediterranean
  spreading: cos2
  hs_limit: 4
  design_life_years: 20
  at_sea: 0.45
