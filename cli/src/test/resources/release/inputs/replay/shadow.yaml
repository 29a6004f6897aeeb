# stock.csv --json
learner: shadow
set: {total: 160, spend: exactly, min: 2, max: {airport: 15}}
reward: {model: demand}
log: {time: day}
guard: {shadow: true}
algorithm: {block: 4}
