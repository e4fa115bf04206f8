package dev.varve.assembly;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * An assembly's main parts, wherever its layout puts them: a plain file, a Kubernetes resource or a package's shard.
 *
 * @param top the section with the labels, mounts and buses
 */
record Outline(String name, Section top, List<Value.Named> tables, Value sm, Value dap) {
    /** @param open gives the value at the top of a document */
    static Outline of(Path file, Function<Node, Value> open, Findings findings) {
        Value document = open.apply(assemblyDocument(file, findings));
        if (document.child("kind").is("Assembly") && document.has("spec")) {
            Section resource = document.section(Keys.RESOURCE);
            Section spec = resource.at("spec").section(Keys.TOP);
            return of(name(resource.at("metadata").child("name")), spec, inlineTables(spec));
        }
        boolean shard = !document.has("elements") && (document.has("sm") || isIn(file, "shards"));
        if (!shard || document.child("tables").present()) {
            return plain(document);
        }
        Section top = document.section(Keys.TOP);
        String name = top.at("name").text().orElse(stem(file).replaceFirst("(?<=.)-shard$", ""));
        return of(name, top, packageTables(file, top.at("tables"), open, findings));
    }

    static Outline plain(Value document) {
        Section top = document.section(Keys.TOP);
        return of(name(top.at("name")), top, inlineTables(top));
    }

    private static Outline of(String name, Section top, List<Value.Named> tables) {
        Section elements = top.at("elements").section(Keys.ELEMENTS);
        return new Outline(
                name,
                top,
                tables,
                element(elements.at("sm"), top.at("sm")),
                element(elements.either("dap", "daps", "da"), top.either("dap", "daps", "da")));
    }

    private static Value element(Value underElements, Value atTop) {
        if (underElements.present() && atTop.present()) {
            atTop.error("is also given under 'elements'; keep one of the two");
        }
        return underElements.present() || !atTop.present() ? underElements : atTop;
    }

    private static String name(Value name) {
        return name.required("name the assembly").text().orElse("");
    }

    /** The only document, or the only Assembly among several Kubernetes resources. */
    private static Node assemblyDocument(Path file, Findings findings) {
        List<Node> documents = YamlFile.documents(file, findings);
        List<Node> assemblies = documents.stream()
                .filter(document -> document instanceof Node.Mapping mapping
                        && (mapping.text("kind").isEmpty()
                                || mapping.text("kind").equalsIgnoreCase("Assembly")))
                .toList();
        if (assemblies.size() > 1) {
            throw InvalidAssembly.at(assemblies.get(1).place(), "a second assembly starts here; give it its own file");
        }
        if (!assemblies.isEmpty()) {
            return assemblies.get(0);
        }
        if (!documents.isEmpty() && documents.get(0) instanceof Node.Mapping other) {
            throw InvalidAssembly.at(
                    other.place(),
                    "this file holds no assembly, but a resource of kind " + Value.quote(other.text("kind"))
                            + "; an assembly has 'kind: Assembly', or no kind");
        }
        throw InvalidAssembly.at(
                new Place(file.toString(), 1), "this file holds no assembly; one has 'name:' and 'tables:' at the top");
    }

    /** A mapping by name, or a list of tables that name themselves. */
    private static List<Value.Named> inlineTables(Section top) {
        Value tables = top.at("tables").required("declare at least one table");
        if (!tables.isList()) {
            return tables.named();
        }
        return tables.items().stream()
                .flatMap(table -> table.child("name").required("name the table").text().stream()
                        .map(name -> new Value.Named(name, table)))
                .toList();
    }

    private static List<Value.Named> packageTables(
            Path shard, Value tablesKey, Function<Node, Value> open, Findings findings) {
        List<Path> files = tableFiles(shard);
        if (files.isEmpty()) {
            tablesKey.error("missing, and the package has no tables/<name>.yaml; declare at least one table");
        }
        List<Value.Named> tables = new ArrayList<>();
        for (Path file : files) {
            try {
                List<Node> documents = YamlFile.documents(file, findings);
                if (documents.size() == 1) {
                    tables.add(new Value.Named(stem(file), open.apply(documents.get(0))));
                } else {
                    findings.error(new Place(file.toString(), 1), "expected one table; write one in each file");
                }
            } catch (InvalidAssembly unreadable) {
                unreadable.problems().forEach(problem -> findings.error(Place.NOWHERE, problem));
            }
        }
        return tables;
    }

    /**
     * The files of the nearest {@code tables} folder that has any. For {@code databases/db/shards/db-shard.yaml} that
     * may be the shard's own, the database's or the package's; the search never leaves the package.
     */
    private static List<Path> tableFiles(Path shard) {
        Path folder = shard.toAbsolutePath().normalize().resolveSibling("");
        List<String> candidates = new ArrayList<>(List.of("tables"));
        if (isIn(shard, "shards")) {
            candidates.add("../tables");
            if (isIn(folder.resolve(".."), "databases")) {
                candidates.add("../../../tables");
            }
        }
        return candidates.stream()
                .map(candidate -> yamlFiles(shard.resolveSibling(candidate).normalize()))
                .filter(files -> !files.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    private static List<Path> yamlFiles(Path folder) {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.getFileName().toString().matches("(?i)[^.].*\\.ya?ml"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw InvalidAssembly.unreadable(folder, e);
        }
    }

    private static boolean isIn(Path path, String folderName) {
        Path parent = path.toAbsolutePath().normalize().getParent();
        return parent != null && parent.endsWith(folderName);
    }

    private static String stem(Path file) {
        return file.getFileName().toString().replaceFirst("\\.[^.]*$", "");
    }
}
