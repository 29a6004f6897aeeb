# An assignment: drivers from three depots to four zones. drivers.csv is generated demand by route.
#   ./pobga replay examples/drivers.yaml examples/drivers.csv
learner: drivers
set:
  kind: assignment
  pairs: drivers.pairs.csv
  row_max: {north: 18, east: 22, south: 20}
  column_max: {airport: 15, centre: 25, docks: 10, stadium: 20}
reward: {model: demand}
algorithm: {projection: potentials}
log: {time: hour}
