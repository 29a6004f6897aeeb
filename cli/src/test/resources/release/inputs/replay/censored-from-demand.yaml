# stock.csv --json
learner: censored-from-demand
set: {total: 160, spend: exactly, min: 2, max: {airport: 15}}
reward: {model: demand, censored: true}
log: {time: day}
