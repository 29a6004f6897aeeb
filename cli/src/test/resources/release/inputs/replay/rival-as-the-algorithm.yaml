# stock.csv --json
learner: rival-as-the-algorithm
set: {total: 160, spend: exactly, min: 2, max: {airport: 15}}
reward: {model: demand}
log: {time: day}
algorithm: {name: rolling, window: 7, block: 2}
