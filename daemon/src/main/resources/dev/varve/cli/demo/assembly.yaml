# The demo's database. Its data is in db/, beside this file.
name: demo
tables:
  trade:
    type: partitioned
    prtnCol: time
    sortColsDisk: [sym, time]
    columns:
      - {name: time, type: timestamp}
      - {name: sym, type: symbol, attrDisk: parted, foreign: company.sym}
      - {name: price, type: float}
      - {name: size, type: long}
  company:
    type: splayed
    primaryKeys: [sym]
    columns:
      - {name: sym, type: symbol}
      - {name: name, type: string}
      - {name: sector, type: symbol}
