# sites.csv --json
learner: network-async
set: {total: 18}
reward: {model: demand}
log: {time: day, agent: site}
network: {agents: [north, south, east], edges: [[north, south], [south, east]]}
algorithm: {block: 2}
