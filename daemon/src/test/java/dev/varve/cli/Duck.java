package dev.varve.cli;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;

/** DuckDB in memory, as another program that writes and reads Parquet. */
final class Duck {
    private Duck() {}

    /** The first column of the last statement's rows. */
    static List<String> run(String... statements) throws SQLException {
        Properties settings = new Properties();
        settings.setProperty("autoinstall_known_extensions", "false");
        settings.setProperty("autoload_known_extensions", "false");
        List<String> values = new ArrayList<>();
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:", settings);
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                values.clear();
                try (ResultSet result = statement.execute(sql) ? statement.getResultSet() : null) {
                    while (result != null && result.next()) {
                        values.add(result.getString(1));
                    }
                }
            }
        }
        return values;
    }
}
