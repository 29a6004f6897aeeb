# stock.csv --json
learner: adaptive-settings
set: {total: 160, spend: exactly, min: 2, max: {airport: 15}}
reward: {model: demand}
log: {time: day}
algorithm: {block: 5, step: 0.4, memory: forever, boost: true, seed: 7, start: {harbour: 50, mall: 40}}
