# stock.csv --json
learner: rewards-of-a-model
set: {total: 160, spend: exactly, min: 2, max: {airport: 15}}
reward: {model: saturation, scale: 30, value: {mall: 2}}
log: {time: day}
feedback: rewards
