# stock.csv --json
learner: network-fixed
set:
  total: 200
  min: {mall: 3}
  cost: {harbour: 2, station: 1.5}
  groups:
    - {name: centre, items: [station, old-town, campus], max: 110}
    - {name: inner, items: [old-town, campus], max: 35}
reward: {model: demand}
log: {time: day}
network: {agents: 4, topology: ring, mode: sync}
algorithm: {block: 2, schedule: fixed, eta: 8, epsilon: 4}
