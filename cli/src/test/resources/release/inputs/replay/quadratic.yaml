# chances.csv --json
learner: quadratic
items: [a, b, c, d]
set: {total: 2, max: 1}
reward: {model: quadratic, H: [[-0.1, -0.3, 0, -0.1], [-0.3, -0.1, -0.1, 0], [0, -0.1, -0.1, 0], [-0.1, 0, 0, -0.2]]}
