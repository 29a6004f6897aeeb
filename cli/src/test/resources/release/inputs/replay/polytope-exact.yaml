# kitchen.csv --json
learner: polytope-exact
items: [bread, rolls, cake, croissants]
set:
  kind: polytope
  constraints:
    - {name: oven, weights: {bread: 3, rolls: 0.5, cake: 6, croissants: 1}, max: 480}
    - {name: flour, weights: {bread: 0.5, rolls: 0.08, cake: 0.3, croissants: 0.06}, max: 60}
    - {name: hands, weights: {bread: 1, rolls: 0.5, cake: 8, croissants: 2}, max: 420}
    - {name: staples, weights: {bread: 1, rolls: 1}, min: 100}
reward: {model: demand, value: {bread: 3, rolls: 0.6, cake: 12, croissants: 1.8}}
log: {time: day}
algorithm: {projection: exact, block: 2}
