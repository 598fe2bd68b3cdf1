format_version: 1
dates: [yyyy-MM-dd]
