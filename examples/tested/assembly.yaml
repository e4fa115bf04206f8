name: ticks
tables:
  trade:
    prtnCol: time
    columns:
      - {name: time, type: timestamp}
      - {name: sym, type: symbol}
      - {name: price, type: float}
      - {name: size, type: long}
