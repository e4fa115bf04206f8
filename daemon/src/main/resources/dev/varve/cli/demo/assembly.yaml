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
mounts:
  rdb: {type: stream, partition: none}
  idb: {type: local, partition: ordinal, baseURI: db/idb}
  hdb: {type: local, partition: date, baseURI: db/hdb}
  # A folder plays the bucket. In production this would be s3://bucket/prefix or ms://container/prefix.
  objects: {type: object, partition: date, baseURI: db/bucket}
elements:
  sm:
    tiers:
      - {name: rdb, mount: rdb}
      - {name: idb, mount: idb}
      # Each keeps one of the demo's days. A limit is more often a time, such as {time: 5 weeks}.
      - {name: hot, mount: hdb, retain: {rows: 600000}}
      - {name: warm, mount: hdb, store: db/warm, compression: {algorithm: zstd, block: 19}, retain: {rows: 600000}}
      - {name: cold, mount: objects, store: db/bucket, inventory: {enabled: true}}
