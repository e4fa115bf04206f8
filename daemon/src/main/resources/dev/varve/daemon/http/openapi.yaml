openapi: 3.0.3
info:
  title: Varve
  version: "1"
  description: >-
    Publishes to, queries and operates one database. x-role is the role that a route needs where there is authentication;
    admin has them all. Times are UTC, as in 2026-01-05T10:00:00.000000000.
security: [{token: []}, {}]
paths:
  /publish/{table}:
    post:
      summary: Store some rows, all or none. They are durable on return.
      x-role: write
      parameters:
        - {name: table, in: path, required: true, schema: &text {type: string}}
        - {name: publisher, in: query, schema: *text, description: "With seq, makes a retry safe."}
        - {name: seq, in: query, schema: &whole {type: integer, format: int64, minimum: 0}, description: Counts up by one.}
        - {name: tz, in: query, schema: *text, description: The zone of times that name none.}
        - {name: timeUnit, in: query, schema: {type: string, enum: [d, h, m, s, ms, us, ns]}, description: Of times that are numbers.}
      requestBody:
        required: true
        content:
          application/json: {schema: {oneOf: [&object {type: object}, {type: array, items: {}}]}}
          application/x-ndjson: {schema: *text}
          text/csv: {schema: *text}
          application/vnd.apache.arrow.stream: &binary {schema: {type: string, format: binary}}
      responses:
        "200":
          description: Stored, or a repeat of the publisher's last batch.
          content:
            application/json:
              schema: {type: object, properties: {rows: *whole, duplicate: {type: boolean}, seq: *whole}}
        "409": {description: The seq is out of turn. The member seq has the last one., content: &failure {application/json: {schema: {$ref: "#/components/schemas/Answer"}}}}
        default: &refused {$ref: "#/components/responses/Refused"}
  /data: &data
    post:
      summary: Run a query. The Accept header chooses the form of its rows.
      x-role: read
      parameters:
        - &timeout {name: timeout, in: query, schema: *whole, description: Milliseconds. It can only shorten the daemon's own.}
        - &escape {name: escapeFormulas, in: query, schema: &flag {type: boolean}, description: For CSV that a spreadsheet will open.}
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Query"}}}}
      responses: &rows
        "200":
          description: The rows. If the query fails after some have been sent, the connection is cut.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Answer"}}
            application/x-ndjson: {schema: *text}
            text/csv: {schema: *text}
            application/vnd.apache.arrow.stream: *binary
            application/vnd.apache.parquet: *binary
        default: *refused
  /kxi/getData: *data
  /{group}/{name}:
    post:
      summary: Call the custom API .group.name, with the parameters that /meta lists for it.
      x-role: read
      parameters:
        - {name: group, in: path, required: true, schema: *text}
        - {name: name, in: path, required: true, schema: *text}
        - *timeout
        - *escape
      requestBody: {content: {application/json: {schema: *object}}}
      responses: *rows
  /meta:
    get: &meta
      summary: The tables, labels and purviews.
      x-role: read
      responses: &answered {"200": {description: The payload under its header., content: *failure}, default: *refused}
    post: *meta
  /kxi/getMeta: {post: *meta}
  /ping:
    get: &ping {summary: Whether the daemon is ready., x-role: read, responses: *answered}
    post: *ping
  /kxi/ping: {post: *ping}
  /ingest:
    post:
      summary: Start loading the folder of this name under staging.
      x-role: admin
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [name]
              properties: {name: *text, mode: {type: string, enum: [overwrite, merge], default: overwrite}}
      responses: &session
        "200": &aSession {description: The session., content: {application/json: {schema: {$ref: "#/components/schemas/Session"}}}}
        default: *refused
    get:
      summary: The ingest sessions.
      x-role: read
      responses: &sessions
        "200": {description: Oldest first., content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Session"}}}}}
        default: *refused
  /ingest/{name}:
    get: {summary: One ingest session., x-role: read, parameters: &name [{name: name, in: path, required: true, schema: *text}], responses: *session}
  /delete:
    post:
      summary: Delete the rows that a query of the same times and filters gives. It waits up to 30 seconds for the end.
      x-role: admin
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [table]
              properties:
                table: *text
                startTS: *text
                endTS: *text
                inputTZ: *text
                temporality: *text
                filter: &list {type: array, items: {}}
                all: {type: boolean, description: Needed where there is no time and no filter.}
                name: *text
      responses: {"200": *aSession, "202": *aSession, default: *refused}
    get: {summary: The delete sessions., x-role: read, responses: *sessions}
  /delete/{name}:
    get: {summary: One delete session., x-role: read, parameters: *name, responses: *session}
  /snapshot:
    post:
      summary: Take a snapshot in the folder snapshots, beside the catalog.
      x-role: admin
      requestBody: {content: {application/json: {schema: {type: object, properties: {name: *text}}}}}
      responses: {"200": {description: Where it is., content: {application/json: {schema: {type: object, properties: {path: *text}}}}}, default: *refused}
  /replica:
    post:
      summary: What varve run --follow calls. Its messages are Varve's own, and need the same format version at both ends.
      x-role: read
      requestBody: {required: true, content: {application/octet-stream: *binary}}
      responses: {"200": {description: "A catalog, a segment or journal entries.", content: {application/octet-stream: *binary}}, default: *refused}
  /subscribe/{table}:
    get:
      summary: Server-sent events for each change to a stored or derived table, until the last, dropped.
      x-role: read
      parameters:
        - {name: table, in: path, required: true, schema: *text}
        - {name: sym, in: query, schema: {type: array, items: *text}, description: The only symbols to be told of.}
      responses: &events {"200": {description: Events., content: {text/event-stream: {schema: *text}}}, default: *refused}
  /parameters:
    get:
      summary: The names of the parameters.
      x-role: read
      responses: &names {"200": {description: In order., content: {application/json: {schema: {type: array, items: *text}}}}, default: *refused}
  /parameters/{name}:
    get:
      summary: An override of a parameter, or else its DEFAULT.
      x-role: read
      parameters:
        - &parameter {name: name, in: path, required: true, schema: *text}
        - &override {name: override, in: query, schema: {type: string, default: DEFAULT}}
        - {name: version, in: query, schema: *whole, description: As it was just after this change.}
      responses: &edition {"200": {description: "Its name, override, version, time, columns and rows.", content: {application/json: {schema: *object}}}, default: *refused}
    put:
      summary: Replace an override's rows. With columns, which only DEFAULT has, make the parameter.
      x-role: admin
      parameters: [*parameter, *override]
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [rows], properties: {columns: *object, rows: {type: array, items: *object}}}}}
      responses: *edition
    delete: {summary: "Delete an override, or with DEFAULT the parameter.", x-role: admin, parameters: [*parameter, *override], responses: *edition}
  /parameters/{name}/overrides:
    get: {summary: The overrides that a parameter has., x-role: read, parameters: [*parameter], responses: *names}
  /parameters/{name}/history:
    get:
      summary: Every change to a parameter.
      x-role: read
      parameters: [*parameter]
      responses: {"200": {description: Oldest first., content: {application/json: {schema: {type: array, items: *object}}}}, default: *refused}
  /parameters/{name}/events:
    get:
      summary: Server-sent events with one override, or all, now and at each change.
      x-role: read
      parameters: [*parameter, {name: override, in: query, schema: *text}]
      responses: *events
  /parameters/{name}/republish:
    post: {summary: Tell subscribers of a parameter again., x-role: admin, parameters: [*parameter], responses: *edition}
  /varve/greeting:
    get:
      summary: What a gateway calls at each heartbeat. Its form is internal.
      x-role: read
      parameters: [{name: table, in: query, schema: *text}]
      responses: {"200": {description: "Labels, tables and dates.", content: {application/json: {schema: *object}}}, default: *refused}
  /varve/question:
    post:
      summary: What a gateway calls for this daemon's part of an answer. Its form is internal.
      x-role: read
      requestBody: {required: true, content: {application/octet-stream: *binary}}
      responses: {"200": {description: Rows or a failure., content: {application/octet-stream: *binary}}, default: *refused}
  /eoi:
    post:
      summary: End the interval.
      x-role: admin
      responses: &status
        "200": {description: The status., content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
        default: *refused
  /eod:
    post: {summary: "End the interval and the day, and migrate.", x-role: admin, responses: *status}
  /migrate:
    post: {summary: Move dates to their tiers., x-role: admin, parameters: [{name: dryRun, in: query, schema: *flag}], responses: *status}
  /status:
    get:
      summary: What each tier and table holds, and the state of ingest.
      x-role: read
      parameters: [{name: dates, in: query, schema: *flag, description: Adds what each tier has of each date.}]
      responses: *status
  /events:
    get:
      summary: The latest events of long operations.
      x-role: read
      parameters: [{name: limit, in: query, schema: {type: integer, default: 200, maximum: 2000}}]
      responses: &objects
        "200": {description: Oldest first., content: {application/json: {schema: {type: array, items: *object}}}}
        default: *refused
  /dead-letters:
    get: {summary: The latest messages that could not be stored., x-role: admin, responses: *objects}
  /signals:
    get:
      summary: Register for _prtnEnd and _reload, which come as server-sent events.
      x-role: read
      parameters:
        - {name: mount, in: query, schema: *text, description: "A mount, or _prtnEnd. By default all."}
        - {name: timeout, in: query, schema: *whole, description: Milliseconds in which each reload will be acknowledged.}
      responses: {"200": {description: The stream., content: {text/event-stream: {schema: *text}}}, default: *refused}
  /signals/ack:
    post:
      summary: Acknowledge a reload, and all before it.
      x-role: read
      requestBody: {required: true, content: {application/json: {schema: {type: object, required: [id, ts], properties: {id: *text, ts: *text}}}}}
      responses: &done {"200": {description: Done.}, default: *refused}
  /log:
    post:
      summary: Set the level of the log.
      x-role: admin
      parameters:
        - {name: level, in: query, required: true, schema: {type: string, enum: [trace, debug, info, warn, error, "off"]}}
        - {name: logger, in: query, schema: *text, description: A package of dev.varve. By default all of them.}
      responses: *done
  /metrics:
    get: {summary: Metrics for Prometheus., x-role: read, responses: {"200": {description: Its text format., content: {text/plain: {schema: *text}}}, default: *refused}}
  /health:
    get: {summary: Whether the daemon needs no attention., security: [], responses: {"200": {description: It needs none.}, "503": {description: Ingest has stopped.}}}
  /ready:
    get: {summary: Whether it should be sent requests., security: [], responses: {"200": {description: It should.}, "503": {description: "It is recovering or stopping, or ingest has stopped."}}}
  /openapi.json:
    get: {summary: This document., security: [], responses: {"200": {description: This document.}}}
  /:
    get: {summary: The console., security: [], responses: {"200": {description: Its page.}}}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  responses:
    Refused: {description: "The header has an rc that is not 0, and the cause in ai.", content: *failure}
  schemas:
    Answer:
      type: object
      properties:
        header: {type: object, properties: {rc: {type: integer}, ac: {type: integer}, ai: *text}}
        payload: {}
    Query:
      type: object
      required: [table]
      example: {table: trade, filter: [[">", size, 100]], groupBy: [sym], agg: [[vwap, wavg, [size, price]]]}
      properties:
        table: *text
        startTS: {type: string, description: Inclusive.}
        endTS: {type: string, description: Exclusive.}
        inputTZ: *text
        outputTZ: *text
        filter: *list
        groupBy: &names {type: array, items: *text}
        agg: *list
        sortCols: *names
        limit: {type: integer, description: A negative one takes the last rows.}
        fill: {type: string, enum: [zero, forward]}
        temporality: {type: string, enum: [snapshot, continuous, slice]}
        bucket: {type: string, example: 5m}
        labels: *object
        scope: *object
        opts: {type: object, description: "timeout; and logCorr and any that start with app, which the header repeats."}
    Session:
      type: object
      properties:
        name: *text
        status: {type: string, enum: [pending, processing, completed, errored]}
        rows: *whole
        error: *text
        updated: *text
    Status:
      type: object
      properties:
        tiers: {type: array, items: {type: object, properties: {name: *text, rows: *whole, bytes: *whole, partitions: *whole}}}
        tables: {type: array, items: *object}
        warnings: *names
