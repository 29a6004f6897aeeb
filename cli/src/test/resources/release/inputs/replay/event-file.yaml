# events.jsonl --json
learner: event-file
items: [a, b, c]
set: {total: 16}
reward: {model: demand}
algorithm: {block: 3}
