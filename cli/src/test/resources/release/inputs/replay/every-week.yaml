# hours.csv --json
learner: every-week
set: {total: 150}
reward: {model: demand}
algorithm: {every: week, timezone: Europe/Paris}
log: {time: time}
