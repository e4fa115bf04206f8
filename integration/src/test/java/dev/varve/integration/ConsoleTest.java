package dev.varve.integration;

import static dev.varve.integration.Served.soon;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.servers.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Chromium uses the console, and leaves a screenshot in {@code target}. */
class ConsoleTest extends ServedTest {
    private static final String SCRIPT = "<script>document.title='ran'</script>";
    private static final String IMAGE = "<img src=x onerror=alert(1)>";

    private ChromeDriver browser;

    @BeforeEach
    void openBrowser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Programs.require("chromium").toFile())
                .addArguments(
                        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --window-size=1400,1300"
                                .split(" "))
                .addArguments("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Programs.require("chromedriver").toFile())
                        .build(),
                options);
    }

    @AfterEach
    void closeBrowser() {
        if (browser != null) {
            browser.quit();
        }
    }

    @Test
    void showsTheDatabaseAndAnswersQueriesWithTextAsText() throws IOException {
        served.environment.put("VARVE_TOKENS", "admin:token-of-an-admin");
        Client client = served.start(Served.TABLES + """
                mounts: {hdb: {type: local, partition: date, baseURI: db/hdb}}
                elements: {sm: {tiers: [{name: "<b>hot</b>", mount: hdb, retain: {time: 3 days}}]}}
                """).as("token-of-an-admin");
        for (int day = 20; day <= 28; day++) {
            publish(client, "2026-02-" + day, day);
        }
        client.post("/eod").ok();
        publish(client, "2026-03-02", 5);

        browser.get(client.url().toString());
        soon().until(() -> find("#login").isDisplayed());
        find("#token").sendKeys("token-of-an-admin\n");
        expect("#name", "harbour");
        expect("#rows", "30");
        expect("#eoi", "9 min");
        expect("#map", "<b>hot</b>");
        expect("#expiring", "2026-02-20 to");
        expect("#events", "End of day");

        soon().until(() ->
                !browser.findElements(By.cssSelector("[name=measure] option")).isEmpty());
        find("#query button").click();
        expect("#outcome", "30 rows");
        expect("#result", SCRIPT);
        choose("function", "sum");
        choose("group", "gauge");
        find("#query button").click();
        expect("#outcome", "3 rows");
        assertThat(browser.findElements(By.cssSelector("#result td")))
                .map(WebElement::getText)
                .containsExactly(IMAGE, "221", SCRIPT, "442", "pier", "663");
        expect("#chart", "<script>");
        Files.write(
                Child.CHECKOUT.resolve("integration/target/console.png"), browser.getScreenshotAs(OutputType.BYTES));

        choose("bucket", "1d");
        find("#query button").click();
        expect("#outcome", "30 rows");
        assertThat(browser.findElements(By.cssSelector("#chart polyline, #chart path")))
                .hasSize(3);
        find("[name=startTS]").sendKeys(IMAGE);
        find("#query button").click();
        expect("#outcome", IMAGE);

        assertThat(browser.getTitle()).isEqualTo("harbour · Varve");
        assertThat(browser.findElements(By.cssSelector("main script, main img, main b")))
                .isEmpty();
        assertThat(browser.manage().logs().get(LogType.BROWSER))
                .map(LogEntry::getMessage)
                .allMatch(message -> message.matches(".*status of 40[01].*"));
        served.close();
        expect("#trouble", "does not answer");
    }

    private static void publish(Client client, String date, int id) {
        List<String> gauges = List.of(IMAGE, SCRIPT, "pier");
        client.post(
                        "/publish/tide",
                        IntStream.range(0, 3)
                                .mapToObj(i -> date + "," + gauges.get(i) + "," + id * (i + 1))
                                .collect(joining("\n", "time,gauge,id\n", ""))
                                .getBytes(UTF_8))
                .ok();
    }

    private WebElement find(String selector) {
        return browser.findElement(By.cssSelector(selector));
    }

    private void choose(String field, String option) {
        find("[name=" + field + "]")
                .findElement(By.xpath("option[.='" + option + "']"))
                .click();
    }

    private void expect(String selector, String text) {
        soon().untilAsserted(() -> assertThat(find(selector).getText()).contains(text));
    }
}
