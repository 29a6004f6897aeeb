# stock.csv --json
learner: crossing-groups
set:
  total: 160
  groups:
    - {name: one, items: [harbour, station], max: 60}
    - {name: two, items: [station, campus], max: 55}
reward: {model: demand}
log: {time: day}
algorithm: {block: 3}
