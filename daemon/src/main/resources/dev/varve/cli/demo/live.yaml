# The served demo's database. Its data is in db/, beside this file.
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
      - {name: idb, mount: idb, schedule: {freq: 30 seconds}}
      - {name: hot, mount: hdb, retain: {time: 1 week}}
      - {name: warm, mount: hdb, store: db/warm, compression: {algorithm: zstd}, retain: {time: 3 weeks}}
      - {name: cold, mount: objects, store: db/bucket, inventory: {enabled: true}, retain: {time: 4 weeks}}
