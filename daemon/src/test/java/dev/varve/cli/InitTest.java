package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A file goes through init, load and query, with the same flags for the first two. */
class InitTest {
    private final Shell shell;

    InitTest(@TempDir Path folder) {
        shell = new Shell(folder);
    }

    @Test
    void findsEachType() {
        String csv = """
                Sensor,when,day,n,x,ok,zip,id,took,list,empty
                a,2026-01-05 10:00,20260105,1,1,true,00123,123e4567-e89b-12d3-a456-426614174000,00:00:01.5,"[1,2.5]",
                b,2026-01-06,20260106,NA,0.5,FALSE,99999,,25:00,[],
                """;

        assertThat(shell.run("init", shell.file("My Log.2026.csv", csv)).output())
                .isEqualTo("""
                name: My_Log
                tables:
                  My_Log:
                    type: partitioned
                    prtnCol: when
                    sortColsDisk: [Sensor, when]
                    columns:
                      - {name: Sensor, type: symbol, attrDisk: parted}
                      - {name: when, type: timestamp}
                      - {name: day, type: date}
                      - {name: n, type: long}
                      - {name: x, type: float}
                      - {name: ok, type: boolean}
                      - {name: zip, type: symbol}
                      - {name: id, type: guid}
                      - {name: took, type: time}
                      - {name: list, type: floats}
                      - {name: empty, type: string}
                """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            t,v~2026-01-13 10:00,1.5~2026-01-14 10:00,2                             |
            Report~Made,2026-02-01~~t;v~13.01.2026 10:00;1,5~14.01.2026 10:00;2     |
            "","t","v"~"1",2026-01-13 10:00,1.5~"2",2026-01-14 10:00,2              |
            {"t":"2026-01-13 10:00","v":1.5}~{"v":2,"t":"2026-01-14 10:00"}         |
            2026-01-13 10:00,1.5~2026-01-14 10:00,2                                 | --columns=t,v
            a b~c d~2026-01-13T10:00 1.5~2026-01-14T10:00 2                         | --columns=t,v --header-line=2 --delimiter=SPACE
            t,v~1768298400000,1.5~1768384800000,2                                   | --time-unit=ms
            t,v~10,1.5~34,2                                                         | --time-unit=T=h --date=2026-01-13
            t,v~26-13-01 11,1.5~26-14-01 11,2                                       | --time-format=yy-dd-MMSPACEHH --tz=+01:00
            """)
    void theSameRowsHoweverTheyAreSpelt(String lines, String flags) {
        String file = shell.file("in", lines.replace('~', '\n'));
        String[] each = flags == null
                ? new String[0]
                : Stream.of(flags.split(" ", -1))
                        .map(flag -> flag.replace("SPACE", " "))
                        .toArray(String[]::new);
        shell.file("assembly.yaml", shell.run(Shell.with(each, "init", file)).output());
        shell.run(Shell.with(each, "load", "in", file)).output();

        assertThat(shell.query("in"))
                .containsExactly("t,v", "2026-01-13T10:00:00.000000000,1.5", "2026-01-14T10:00:00.000000000,2.0");
    }

    @Test
    void aFileWithNoHeaderLoadsInOrderWithAWarning() {
        String file = shell.file("in", "2026-01-13,a,1\n2026-01-14,b,2\n");
        shell.file("assembly.yaml", shell.run("init", file).out());

        assertThat(shell.run("load", "in", file).err())
                .contains("has no header, so its fields are taken as column1, column2, column3");
        assertThat(shell.query("in")).containsExactly("column1,column2,column3", "2026-01-13,a,1", "2026-01-14,b,2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,v~01/02/2026,1       | --date-order | --date-order=dmy
            time,v~1768298400000,1    | --time-unit  | --time-unit=ms
            time;v~2026-01-05;1,500   | --decimal    | --decimal=comma
            """)
    void bothCommandsNameTheFlagThatSettlesAnAmbiguity(String lines, String flag, String setting) {
        String file = shell.file("in", lines.replace('~', '\n'));
        Shell.Outcome init = shell.run("init", file);
        shell.file("assembly.yaml", init.out());

        assertThat(init.err()).contains(flag);
        assertThat(init.out()).contains("prtnCol: time");
        assertThat(shell.run("load", "in", file).complaint(1)).contains("line 2", flag);
        assertThat(shell.run("load", "in", file, setting).output()).isEqualTo("stored 1 row in in\n");
    }

    @Test
    void aFewBadValuesDoNotMakeAColumnText() {
        Shell.Outcome init = shell.pipe("v\n" + "1.5\n".repeat(30) + "ERR\n", "init", "-");

        assertThat(init.out()).contains("{name: v, type: float}");
        assertThat(init.err()).contains("'ERR'", "--null");
    }

    @ParameterizedTest
    @CsvSource({
        "nab_machine_temperature.csv,22695",
        "skab_valve1_0.csv,1147",
        "truefx_usdjpy_ticks.csv,1000",
        "binance_btcusdt_trades.parquet,2001"
    })
    void aPublicSeriesNeedsNoFlag(String name, int rows) {
        Path file = Path.of(System.getProperty("varve.checkout", "."), "../shared/data/series", name);
        assumeTrue(Files.exists(file), () -> file + " is absent");
        String assembly = shell.run("init", file.toString(), "--table", "t").output();
        shell.file("assembly.yaml", assembly);
        shell.run("load", "t", file.toString()).output();

        assertThat(assembly).contains("type: partitioned");
        assertThat(shell.query("t")).hasSize(rows + 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    time,v~46027.5,1~46028.25,2                | not partitioned, since 'time'
    v,w~1,a~2,b~3,c~Total,d                    | 'v' is taken as text, because of values such as 'Total'
    """)
    void saysWhenATypeIsInDoubt(String lines, String warning) {
        assertThat(shell.pipe(lines.replace('~', '\n'), "init", "-").err()).contains(warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
    host,temp~192.168.100.101,21.375~192.168.100.102,21.125 |                      | host,temp~192.168.100.101,21.375~192.168.100.102,21.125
    ,px~553287559,1.5~553287560,2.5                         |                      | index,px~553287559,1.5~553287560,2.5
    ,0,1~0,1.5,7~1,2.5,8                                    |                      | 0,1~1.5,7~2.5,8
    Device,Log~Unit,C~~n,temp~1,2.5~2,3.5~3,4.5~4,5.5       |                      | n,temp~1,2.5~2,3.5~3,4.5~4,5.5
    `# a, b~n,temp~1,2.5~2,3.5`                             |                      | n,temp~1,2.5~2,3.5
    n,tenor~123456789012345678,1D~1e+05,7D                  |                      | n,tenor~123456789012345678,1D~100000,7D
    {"id":"12345E10","items":[]}~{"id":"9","items":[1,2]}   |                      | id,items~12345E10,[]~9,"[1,2]"
    {"code":"0","data":[["1","a"],["2","b"]]}               |                      | column1,column2~1,a~2,b
    n,say~1,"a \\"b\\", \\\\"~2,"c\\d"                      | --quoting=backslash  | n,say~1,"a ""b"", \\"~2,c\\d
    n,size~1,"5~2,7"                                        | --quoting=none       | n,size~1,\"""5"~2,"7\"""
    date,ts,update_id~20260105,1767607200000,5              | --time-unit=ms       | date,ts,update_id~2026-01-05,2026-01-05T10:00:00.000000000,5
    """)
    void noValueIsChangedOrLost(String lines, String flag, String expected) {
        String file = shell.file("in", lines.replace('~', '\n'));
        String[] flags = Stream.ofNullable(flag).toArray(String[]::new);
        shell.file("assembly.yaml", shell.run(Shell.with(flags, "init", file)).output());
        shell.run(Shell.with(flags, "load", "in", file)).output();

        assertThat(String.join("~", shell.query("in"))).isEqualTo(expected);
    }

    @Test
    void columnsThatCountInDifferentUnitsAreEachNamed() {
        String file = shell.file("in", "ts,created_at\n1767607200000,1767607200\n");
        Shell.Outcome init = shell.run("init", file);
        shell.file("assembly.yaml", init.out());

        assertThat(init.err()).contains("--time-unit 'ts=ms'", "--time-unit 'created_at=s'");
        assertThat(shell.run("load", "in", file, "--time-unit=ms").complaint(1))
                .contains("'created_at'", "in ms it is in 1970");
    }

    @Test
    void aBadValueDoesNotMakeAHeaderAndTheLoadIsTriedOut() {
        Shell.Outcome init =
                shell.run("init", shell.file("in", "2026-01-05 10:00,ERR,5\n" + "2026-01-05 10:01,1.5,6\n".repeat(50)));

        assertThat(init.out()).contains("{name: column2, type: float}");
        assertThat(shell.run("init", shell.file("in", "time,v\n" + "2026-01-05,1\n".repeat(40) + ",2\n"))
                        .err())
                .contains("would stop at", "line 42", "cannot be null");
    }
}
