package dev.loupe.cli.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.runtime.FrameTrace;
import dev.loupe.runtime.RunListener;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps a run's trace in a file as it comes: for each frame a line of JSON, and then its picture in base 64. */
public final class TraceFile implements AutoCloseable {
    public static final String NAME = "trace.jsonl";

    private static final int MAX_PICTURE_PIXELS = 500_000;
    private static final int JPEG_QUALITY = 50;

    /** Beyond this, the report has the picture and the overlays of every second frame, or every third, and so on. */
    private static final long MAX_REPORT_BYTES = 100L << 20;

    private static final ObjectMapper JSON = new ObjectMapper();

    private final FileChannel file;
    private final Writer out;
    private @Nullable IOException failure;

    public TraceFile() throws IOException {
        file = FileChannel.open(
                Files.createTempFile("loupe-trace", ".txt"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        out = Channels.newWriter(file, StandardCharsets.UTF_8);
    }

    /** A full disk must not end the run, so it is told only by {@link #failure}. */
    public void add(RunListener.Progress progress) {
        FrameTrace trace = progress.trace().orElse(null);
        if (trace == null || failure != null) {
            return;
        }
        ObjectNode json = JSON.createObjectNode().put("frame", progress.index());
        progress.frame()
                .ifPresent(frame -> json.put("time", frame.time())
                        .put("width", frame.image().width())
                        .put("height", frame.image().height()));
        ObjectNode numbers = json.putObject("numbers");
        trace.numbers().forEach((name, value) -> numbers.put(name, Double.isFinite(value) ? value : null));
        json.putPOJO("notes", trace.notes());
        ObjectNode times = json.putObject("ms");
        trace.partMilliseconds().forEach((slot, spent) -> times.put(slot, Math.round(spent * 100) / 100.0));
        addOverlays(trace.points(), json.putObject("points"));
        addOverlays(trace.lines(), json.putObject("lines"));
        try {
            out.write(json + "\n"
                    + progress.frame()
                            .map(frame -> Page.jpeg(frame.image(), MAX_PICTURE_PIXELS, JPEG_QUALITY))
                            .orElse("")
                    + "\n");
        } catch (IOException e) {
            failure = e;
        }
    }

    private static void addOverlays(Map<String, float[]> overlays, ObjectNode json) {
        overlays.forEach((name, pixels) -> {
            ArrayNode own = json.putArray(name);
            for (float value : pixels) {
                own.add(Float.isFinite(value) ? (Double) (Math.round(value * 10.0) / 10.0) : null);
            }
        });
    }

    /** For frames that are tracked again. */
    public void clear() {
        try {
            out.flush();
            file.truncate(0);
        } catch (IOException e) {
            failure = e;
        }
    }

    /** Why it is not whole. It must not be written then. */
    public Optional<IOException> failure() {
        try {
            out.flush();
        } catch (IOException e) {
            failure = e;
        }
        return Optional.ofNullable(failure);
    }

    private BufferedReader fromStart() throws IOException {
        out.flush();
        return new BufferedReader(Channels.newReader(file.position(0), StandardCharsets.UTF_8));
    }

    /** Without the pictures. */
    public void writeTo(OutputFolder folder) throws IOException {
        folder.writeText(NAME, text -> {
            BufferedReader lines = fromStart();
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                text.write(line + "\n");
                lines.readLine();
            }
        });
    }

    /** Three lines for each frame: its numbers and notes, its overlays, and its picture. */
    void embedIn(Writer page) throws IOException {
        BufferedReader lines = fromStart();
        long stride = 1 + file.size() / MAX_REPORT_BYTES;
        long count = 0;
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            String picture = lines.readLine();
            ObjectNode json = (ObjectNode) JSON.readTree(line);
            ObjectNode overlays = JSON.createObjectNode();
            Stream.of("points", "lines").forEach(kind -> overlays.set(kind, json.remove(kind)));
            page.write(Page.inert(json) + "\n"
                    + (count++ % stride == 0 ? Page.inert(overlays) + "\n" + picture : "{}\n") + "\n");
        }
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
