package dev.varve.assembly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.policy.Store;
import dev.varve.policy.Store.Service;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocationsTest {
    private static final Path BASE = Path.of("/etc/plant").toAbsolutePath();
    private static final Path ROOT = Path.of("/trial").toAbsolutePath();

    private final Locations real = new Locations(BASE, null);
    private final Locations trial = new Locations(BASE, ROOT);

    @ParameterizedTest
    @CsvSource({
        "db/hdb,                     /etc/plant/db/hdb, db/hdb",
        "./db//hdb/,                 /etc/plant/db/hdb, db/hdb",
        "../../../srv,               /srv,              srv",
        "db/../../hdb,               /etc/hdb,          etc/hdb",
        "/srv/../../hdb,             /hdb,              hdb",
        "/,                          /,                 ''",
        "file:///srv/hdb,            /srv/hdb,          srv/hdb",
        "FILE:/srv/hdb,              /srv/hdb,          srv/hdb",
        "file://localhost/srv/hdb,   /srv/hdb,          srv/hdb",
        "file://db/hdb,              /etc/plant/db/hdb, db/hdb",
        "file:///srv/a%20b+c d,      /srv/a b+c d,      srv/a b+c d",
        "file:///srv/%2e%2e/%2e%2e/x, /x,               x",
        "file:///srv/100%,           /srv/100%,         srv/100%",
        "'/srv/hdb\u00A0',           /srv/hdb,          srv/hdb"
    })
    void foldersAreAbsoluteAndNeverLeaveTheRoot(String text, Path path, String underRoot) {
        assertThat(real.store(text)).isEqualTo(new Store.Local(path.toAbsolutePath()));
        assertThat(trial.store(text)).isEqualTo(new Store.Local(ROOT.resolve(underRoot)));
    }

    @ParameterizedTest
    @CsvSource({
        "s3://logs,         S3,    '',    s3/logs",
        "s3://logs/a//b/,   S3,    a/b,   s3/logs",
        "S3://logs/me@home, S3,    me@home, s3/logs",
        "ms://logs/a,       AZURE, a,     ms/logs",
        "az://logs/a,       AZURE, a,     ms/logs"
    })
    void underARootAFolderPlaysTheBucket(String text, Service service, String prefix, String standIn) {
        assertThat(real.store(text)).isEqualTo(new Store.Remote(service, "logs", prefix));
        assertThat(trial.store(text))
                .isEqualTo(new Store.Remote(Service.FILE, ROOT.resolve(standIn).toString(), prefix));
    }

    @ParameterizedTest
    @CsvSource({
        "gs://logs, is not a store that Varve has",
        "s3://, names no bucket",
        "s3://../x, names no bucket",
        "s3://logs/../../x, is not a plain key",
        "s3//logs, is neither a path nor a URI",
        "s3:logs, is neither a path nor a URI",
        ":s3://logs, is neither a path nor a URI",
        "“/srv/hdb”, is neither a path nor a URI",
        "~/db, starts with ~",
        "file://me@server/db, names a user and a host"
    })
    void aMistypedLocationIsNeverTakenForAFolder(String text, String message) {
        assertThatThrownBy(() -> real.store(text)).hasMessageStartingWith(message);
    }
}
