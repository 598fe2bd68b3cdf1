# Is harder on enquiries, and asks more of an A and a B. It gives no loan more points or a better
# grade than the standard policy does. Whatever is not stated here is as in that policy.
format_version: 1
name: cautious-2

rules:
  enq_pts:
    bands:
      - {up_to: 0, points: excellent}
      - {up_to: 1, points: bad}
      - {points: unacceptable}

grades: {A: 2600, B: 2100}
