# drivers.csv --json
learner: assignment
set:
  kind: assignment
  pairs: ../logs/drivers.pairs.csv
  row_max: {north: 18, east: 22, south: 20}
  column_max: {airport: 15, centre: 25, docks: 10, stadium: 20}
reward: {model: demand}
log: {time: hour}
