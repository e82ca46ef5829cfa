# The 75 m trimaran of J. Mar. Sci. Eng. 2019, 7, 62, on the spectral fatigue of cross-deck details.
# Values marked "paper" are its own. It gives no lines, scantlings or masses, so ALL OTHERS ARE OURS:
# a plausible ship with its main dimensions, not the ship that it tested.
name: trimaran_75m

hull:
  length: 75                  # paper
  depth: 6                    # paper
  block_coefficient: 0.55     # paper
  beam: 5.8                   # with the draughts, gives the paper's 650 t
  draught: 2.5
  midship_coefficient: 0.78
  transom: 0.7
  transom_draught: 0.3
  flare: 3
  side_hulls:
    block_coefficient: 0.42   # paper
    length: 28
    beam: 1.3
    draught: 1.18
    midship_coefficient: 0.65
    transom: 0.5
    transom_draught: 0.5
    flare: 3
    clearance: 6.67           # gives the paper's 15 m over all
    stagger: -14
    form: symmetric
  cross_deck:
    wet_deck_height: 2.0
  panel_size: 1.1

structure:
  material: AH36              # paper
  stiffener_spacing: 0.4
  frame_spacing: 1.2
  bulkhead_spacing: 7
  web_depth: 0.3
  floor_height: 0.7
  thickness:                  # mm, net
    bottom: 10
    side: 8
    deck: 9
    lower_deck: 6
    wet_deck: 8
    side_hull: 7
    bulkhead: 7
    web_frame: 6
  stiffeners:
    default: {height: 80, thickness: 5, flange: {width: 25, thickness: 8}}
    bottom: {height: 100, thickness: 6, flange: {width: 30, thickness: 10}}
    bulkhead: {height: 80, thickness: 6}
  frame_flange: {width: 80, thickness: 8}
  centre_girder: {height: 300, thickness: 8, flange: {width: 120, thickness: 10}}

hot_spots:                    # paper: its three details; the plates and bulkheads are ours
  - {name: HS1 front deck, joint: cross_deck_front_at_deck, plate: deck}
  - {name: HS2 front shell, joint: cross_deck_front_at_wet_deck, plate: shell}
  - {name: HS3 mid wet deck, joint: wet_deck_at_main_hull, plate: wet_deck, bulkhead: 2}
  - {name: HS4 mid shell, joint: wet_deck_at_main_hull, plate: shell, bulkhead: 2}
  - {name: HS5 fore wet deck, joint: wet_deck_at_main_hull, plate: wet_deck, bulkhead: 3}
  - {name: HS6 fore shell, joint: wet_deck_at_main_hull, plate: shell, bulkhead: 3}
  - {name: HS7 side hull, joint: wet_deck_at_side_hull, plate: wet_deck, bulkhead: 2}

loading_conditions:
  - name: design
    items:
      - {name: machinery, mass: 85 t, centre: [-15, 0, -0.8], size: [18, 5.8, 3]}
      - {name: fuel and water, mass: 100 t, centre: [10, 0, -1.4], size: [30, 5.8, 2]}
      - {name: outfit, mass: 100 t, centre: [8, 0, 1.2], size: [58, 6.2, 4.6]}
      - {name: superstructure, mass: 55 t, centre: [11, 0, 3.2], size: [28, 6.2, 0.8]}
      - {name: deck payload, mass: 35 t, centre: [-14, 0, 3.2], size: [26, 14, 0.8]}

waves:
  frequencies: {from: 0.1, to: 2.9, step: 0.1}   # paper
  headings: {from: 0, to: 330, step: 30}         # paper; but 180 is head seas here, and 0 there
  speeds: [14 kn]                                # paper
  roll_damping: 0.08

cuts:
  - {name: midship, normal: x, at: 0}
  - {name: cross_deck, normal: y, at: 3.5, about: [-14, 3.5, 2.75]}

fatigue:
  scatter: world-wide         # paper: one of its three seas
  curve: dnv-E                # paper: curve E; we take both its slopes
  correction: wirsching       # paper
  design_life_years: 20
  at_sea: 0.85
