# minutes.csv --json
learner: every-hour
set: {total: 25}
reward: {model: demand}
algorithm: {every: hour, timezone: Europe/Paris}
log: {time: time}
