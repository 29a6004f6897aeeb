# A flow: 100 buses an hour across a town. traffic.csv is generated demand for each road's buses.
#   ./pobga replay examples/traffic.yaml examples/traffic.csv
learner: traffic
set:
  kind: flow
  source: west
  sink: east
  total: 100
  edges:
    - {item: ring-road, from: west, to: north}
    - {item: high-street, from: west, to: centre, max: 60}
    - {item: link, from: north, to: centre, max: 40}
    - {item: bypass, from: north, to: east}
    - {item: bridge, from: centre, to: east, max: 50}
    - {item: tunnel, from: centre, to: docks, max: 55}
    - {item: avenue, from: docks, to: east}
reward: {model: demand}
algorithm: {projection: potentials}
log: {time: hour}
