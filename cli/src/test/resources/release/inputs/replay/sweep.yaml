# stock.csv --json --sweep algorithm.block=1,4 --sweep algorithm.step=0.3,1
learner: sweep
set: {total: 160, spend: exactly, min: 2, max: {airport: 15}}
reward: {model: demand}
log: {time: day}
