# stock.csv --json
learner: units
set:
  total: 200
  min: {mall: 3}
  cost: {harbour: 2, station: 1.5}
  groups:
    - {name: centre, items: [station, old-town, campus], max: 110}
    - {name: inner, items: [old-town, campus], max: 35}
  unit: 2
  spend: exactly
reward: {model: demand}
log: {time: day}
