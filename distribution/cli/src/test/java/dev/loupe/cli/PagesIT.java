package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameResult;
import dev.loupe.cli.report.LiveView;
import dev.loupe.cli.report.ReportData;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.ListSource;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PagesIT {
    private static final String MARKUP = "<img src=x onerror=\"document.title='run'\"><!--<script>";
    private static final List<Pose> ROUTE = Route.roundBlock(36, 0.8);
    private static final List<Image> PICTURES = Scenes.render(Town.of(1), ROUTE);

    private static Browser browser;

    @TempDir
    private Path out;

    @BeforeAll
    static void openBrowser() throws IOException {
        browser = new Browser();
    }

    @AfterAll
    static void closeBrowser() {
        Optional.ofNullable(browser).ifPresent(Browser::close);
    }

    private Path drive() throws IOException {
        Path drive = Scenes.save(PICTURES, out.resolve(MARKUP));
        Files.writeString(drive.resolve("20.pgm"), "damaged");
        Scenes.saveTruth(ROUTE, drive.resolve("groundtruth.tum"));
        return drive;
    }

    private static void assertAClickOnTheTimelineMovesTheView() {
        Object picture = browser.evaluate("$('#scene').toDataURL()");
        Object target = browser.evaluate("scene.orbit.target");
        browser.find("#plot .u-over").click();
        assertThat(browser.evaluate("scene.orbit.target")).isNotEqualTo(target);
        assertThat(picture.equals(browser.evaluate("$('#scene').toDataURL()"))).isFalse();
        assertThat(browser.find("#frame-card h2").getText()).matches("(?s)Frame [1-9].*");
    }

    @Test
    void theReportDrawsTheRunAndKeepsNamesAsText() throws IOException {
        Invocation.here("run", drive(), "--fov", 85, "--camera-height", Route.CAMERA_HEIGHT, "--trace", "--out", out)
                .exits(0);
        browser.open(out.resolve("report.html").toUri());
        assertThat(browser.litPixels("#scene")).isGreaterThan(2000);
        assertThat(browser.litPixels("#frame-card canvas")).isGreaterThan(2000);
        assertThat(browser.find("#title").getText()).endsWith(MARKUP);
        assertThat(browser.find("#warnings").getText()).contains(MARKUP, "Frame 20: the picture could not be decoded");
        assertThat(browser.find("main").getText())
                .startsWith("Verdict: good")
                .contains("ate_se3", "Bundle adjustment", "vocabulary-tree", "ground truth");
        assertAClickOnTheTimelineMovesTheView();
        browser.find("#above").click();
        assertThat(browser.evaluate("$('#ruler').innerText")).asString().matches("\\d+ m");
        browser.find("#trace .stepper button:last-child").click();
        assertThat(browser.find("#frame-card h2").getText())
                .containsIgnoringCase(browser.find("#trace h2 small").getText());
        browser.await("$('#trace').innerText.includes('inliers')");
        assertThat(browser.litPixels("#trace .traced canvas")).isGreaterThan(2000);
        browser.screenshot("report");
        assertThat(browser.errors()).isEmpty();
    }

    @LongTest
    @Test
    void theReportLeadsWithTheLargestMapAndShowsEveryMapAndBreak() throws IOException {
        List<Image> spliced = Stream.concat(
                        PICTURES.stream().limit(30), Scenes.render(Town.of(2), Route.straight(15.5, 0.8)).stream())
                .toList();
        assertThat(Invocation.here("run", Scenes.save(spliced, out.resolve("spliced")), "--fov", 85, "--out", out)
                        .exits(0)
                        .out())
                .startsWith("the largest map has 30 of 50 frames (60 %)")
                .contains("frame 30; likely cause: a cut");
        assertThat(new Results(out).summary().required("largestMap").asInt()).isEqualTo(30);
        browser.open(out.resolve("report.html").toUri());
        assertThat(browser.find("#verdict").getText())
                .startsWith("Verdict: doubtful")
                .contains("frames 30 to 49");
        assertThat(browser.find("#statuses").getText()).contains("doubtful");
        assertThat(browser.find("#totals dd").getText()).isEqualTo("30 of 50 (60 %)");
        assertThat(browser.find("#breaks button").getText()).isEqualTo("Frame 30: a cut");
        assertThat((Long) browser.evaluate("$('#breaks img').naturalWidth")).isGreaterThan(100);
        Object first = browser.evaluate("scene.layers.path.count");
        browser.find("#maps option:last-child").click();
        assertThat(List.of(first, browser.evaluate("scene.layers.path.count"))).containsExactly(2 * 29L, 2 * 19L);
        assertThat(browser.litPixels("#scene")).isGreaterThan(2000);
        browser.screenshot("breaks");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void theReportOfARunWithNoTrajectorySaysWhy() throws IOException {
        Invocation.here(
                        "run",
                        Scenes.save(Collections.nCopies(3, Scenes.BLACK), out.resolve("dark")),
                        "--fov",
                        85,
                        "--out",
                        out)
                .exits(3);
        browser.open(out.resolve("report.html").toUri());
        assertThat(browser.evaluate("$('main').innerText"))
                .asString()
                .contains("No frame has a pose", "too little texture");
        assertThat(browser.errors()).isEmpty();
    }

    @LongTest
    @Test
    void theComparisonOverlaysItsRunsStepsThroughTwoTracesAndKeepsNamesAsText() throws IOException {
        Invocation.here(
                        "compare",
                        drive(),
                        "--fov",
                        85,
                        "--frames",
                        ":12",
                        "--pipeline",
                        "general",
                        "--set",
                        "tracker.tracks=200,300,5",
                        "--trace",
                        "--out",
                        out)
                .exits(0);
        browser.open(out.resolve("compare.html").toUri());
        assertThat(browser.evaluate("document.querySelectorAll('svg polyline').length"))
                .isEqualTo(3L);
        assertThat(browser.find("main").getText()).contains(MARKUP, "ate_sim3, m", "the baseline", "frame 0");
        assertThat(browser.litPixels(".charts canvas")).isGreaterThan(200);
        assertThat(Path.of(URI.create(browser.find("a[href$='log.txt']").getDomProperty("href"))))
                .content()
                .contains("from 50");
        assertThat(browser.evaluate("document.querySelectorAll('iframe[src$=\"#trace\"]').length"))
                .isEqualTo(2L);
        browser.screenshot("compare");
        assertThat(browser.errors()).isEmpty();
    }

    @LongTest
    @Test
    void theLiveViewShowsTheRunPastAStalledClientAndChangesNothing() throws IOException {
        try (LiveView view = new LiveView(MARKUP, Scenes.CAMERA, 0);
                Socket stalled =
                        new Socket("127.0.0.1", URI.create(view.address()).getPort())) {
            URI address = URI.create(view.address());

            stalled.getOutputStream().write("GET /da".getBytes(StandardCharsets.US_ASCII));
            browser.open(address);
            RunOutcome outcome = Scenes.LOUPE.run(
                    Scenes.LOUPE.pipeline("general", List.of()),
                    new Footage(
                            new ListSource(Scenes.WIDTH, Scenes.HEIGHT, PICTURES.size(), PICTURES::get), Scenes.CAMERA),
                    RunSettings.defaults(),
                    new RunListener() {
                        @Override
                        public void frameDone(Progress progress) {
                            for (int tries = 0; progress.index() == 35 && tries < 3000 && !shows(35); tries++) {
                                view.accept(progress);
                            }
                        }
                    });
            assertThat(browser.find("#now h2").getText()).contains("frame 35");
            assertThat(browser.litPixels("#now canvas")).isGreaterThan(2000);
            assertThat(browser.litPixels("#scene")).isGreaterThan(1000);
            browser.screenshot("live");
            assertAClickOnTheTimelineMovesTheView();
            view.finish(() -> new ReportData(MARKUP, outcome.result(), Optional.empty()));
            browser.await("$('#badge').textContent === 'finished'");
            assertThat(browser.errors()).isEmpty();
            assertThat(outcome.result().frames())
                    .map(FrameResult::worldFromCamera)
                    .isEqualTo(Scenes.run(PICTURES, "general").frames().stream()
                            .map(FrameResult::worldFromCamera)
                            .toList());
        }
    }

    private static boolean shows(int frame) {
        return (Boolean) browser.evaluate("run?.frames.length > " + frame + " && !$('#now').hidden");
    }

    @LongTest
    @Test
    void theReportShowsTheMaskThatWasFound() throws IOException {
        Invocation.here(
                        "run",
                        Scenes.save(OwnFootageIT.covered((x, y) -> y > 200, 90), out.resolve("bonnet")),
                        "--fov",
                        85,
                        "--fix-camera",
                        "--no-refine",
                        "--out",
                        out)
                .exits(0);
        browser.open(out.resolve("report.html").toUri());
        assertThat(browser.litPixels("#mask canvas")).isGreaterThan(2000);
        assertThat(
                        (Boolean)
                                browser.evaluate(
                                        "{ const c = $('#mask canvas'), red = (y) => { const p = c.getContext('2d').getImageData(c.width / 2, y * c.height, 1, 1).data; return p[0] - p[1] > 50; }; return red(0.95) && !red(0.4); }"))
                .isTrue();
        browser.screenshot("mask");
        assertThat(browser.errors()).isEmpty();
    }

    @LongTest
    @Test
    void theBenchPageHasItsTableCurvesAndExamples() throws IOException {
        Invocation.here(
                        "bench",
                        "descriptor",
                        drive(),
                        "--fov",
                        85,
                        "--fix-camera",
                        "--frames",
                        ":14",
                        "--part",
                        "brief",
                        "--out",
                        out)
                .exits(0);
        browser.open(out.resolve("bench.html").toUri());
        assertThat(browser.find("main").getText())
                .contains(MARKUP, "recall_blurred", "the ground truth", "Green is right");
        assertThat(browser.litPixels(".uplot canvas")).isGreaterThan(200);
        assertThat(browser.errors()).isEmpty();
    }
}
