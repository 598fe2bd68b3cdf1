# Despite its name, this upgrades more loans than it downgrades: it moves weight to credit history,
# where most borrowers have full points. It stays for those who use it; see cautious-2.yaml.
# Whatever is not stated here is as in the standard policy.
format_version: 1
name: cautious

weights:
  payment_history: 0.15
  defaulters_history: 0.50

rules:
  enq_pts:
    bands:
      - {up_to: 0, points: excellent}
      - {up_to: 1, points: bad}
      - {points: unacceptable}

grades: {A: 2600}
