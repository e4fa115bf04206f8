name: plant
tables:
  reading:
    prtnCol: time
    sortColsDisk: [sensor, time]
    columns:
      - {name: time, type: timestamp}
      - {name: sensor, type: symbol, attrDisk: parted}
      - {name: celsius, type: float}
  hourly:
    prtnCol: time
    columns:
      - {name: time, type: timestamp}
      - {name: sensor, type: symbol}
      - {name: mean, type: float}
      - {name: peak, type: float}
mounts:
  idb: {type: local, partition: ordinal, baseURI: target/db/idb}
  hdb: {type: local, partition: date, baseURI: target/db/hdb}
