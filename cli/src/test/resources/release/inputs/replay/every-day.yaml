# hours.csv --json
learner: every-day
set: {total: 25}
reward: {model: demand}
algorithm: {every: day, timezone: Europe/Paris}
log: {time: time}
