# sites.csv
learner: network
set: {total: 18}
reward: {model: demand}
log: {time: day, agent: site}
network: {agents: [north, south, east], topology: star}
