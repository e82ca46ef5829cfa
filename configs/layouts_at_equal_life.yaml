# Which position of the side hulls needs the least steel? Each layout is designed until every weld lasts 25 years.
name: layouts_at_equal_life
base: trimaran_50m.yaml
design: true

# The steps are whole spacings of stiffeners and of bulkheads, so the structure beside each joint stays alike.
grid:
  hull.side_hulls.clearance: [5.23, 6.33]
  hull.side_hulls.stagger: [-9, -13.95, -4.05]
