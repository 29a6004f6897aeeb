# stock.csv --json
learner: max-change
set: {total: 160, spend: exactly, min: 2, max: {airport: 15}}
reward: {model: demand}
log: {time: day}
guard: {max_change: 0.01}
