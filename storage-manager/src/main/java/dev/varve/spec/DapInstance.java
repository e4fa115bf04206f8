package dev.varve.spec;

import java.util.List;

/** A read-only instance (a data access process, to KX) and the names of the mounts that it serves. */
public record DapInstance(String name, List<String> mounts) {}
