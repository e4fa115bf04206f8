package dev.varve.schema;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.assembly.AssemblyReader;
import dev.varve.catalog.Version;
import dev.varve.vector.Column;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The partitioned tables as an inventory gives them: in the form of an assembly's, with the id of each column. */
public final class SchemaJson {
    private static final ObjectMapper JSON = new ObjectMapper();

    private SchemaJson() {}

    /** A foreign key is left out if its table is, and so is all that only a writer needs. */
    public static String write(Tables tables) {
        ObjectNode document = JSON.createObjectNode();
        ObjectNode byName = document.putObject("tables");
        for (Table table : tables.all().stream().filter(Table::partitioned).toList()) {
            ObjectNode json = byName.putObject(table.name())
                    .put("type", "partitioned")
                    .put("prtnCol", requireNonNull(table.time()).name());
            json.set("primaryKeys", names(table.keys()));
            json.set("sortColsDisk", names(table.shape().sortedBy()));
            ArrayNode columns = json.putArray("columns");
            for (Column column : table.columns()) {
                ObjectNode entry = columns.addObject()
                        .put("name", column.name())
                        .put("type", column.type().qName())
                        .put("id", column.id());
                Optional.ofNullable(table.foreignKeys().get(column))
                        .filter(target -> tables.named(target.table()).partitioned())
                        .ifPresent(target -> entry.put("foreign", target.toString()));
            }
        }
        return document.toPrettyString() + "\n";
    }

    /** {@code version} is the one that the tables were written beside. */
    public static Tables read(String json, Version version) {
        Map<String, Object> document;
        try {
            document = JSON.readValue(json, new TypeReference<>() {});
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
        return new Reconciliation(AssemblyReader.tablesOf(document), Set.of(), version, table -> false).forReader();
    }

    private static ArrayNode names(List<Column> columns) {
        ArrayNode names = JSON.createArrayNode();
        columns.forEach(column -> names.add(column.name()));
        return names;
    }
}
