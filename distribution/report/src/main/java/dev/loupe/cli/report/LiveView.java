package dev.loupe.cli.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.InputException;
import dev.loupe.runtime.RunListener;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Serves the report of a run that is under way, to this machine alone. */
public final class LiveView implements Consumer<RunListener.Progress>, AutoCloseable {

    /** Another site's page can reach loopback under a name of its own, which shows here. */
    private static final Pattern OWN_HOST = Pattern.compile("(?i)(127\\.0\\.0\\.1|localhost)(:\\d+)?");

    private static final int THUMBNAILS = 40;
    private static final int THREADS = 8;
    private static final long MAX_IDLE_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final String title;
    private final CameraModel camera;
    private final HttpServer server;
    private final ExecutorService handlers = Executors.newFixedThreadPool(THREADS, work -> {
        Thread thread = new Thread(work, "loupe-view");
        thread.setDaemon(true);
        return thread;
    });
    private final LiveSnapshot data = new LiveSnapshot();
    private final LiveSnapshot current = new LiveSnapshot();
    private final CompletableFuture<Boolean> delivered = new CompletableFuture<>();
    private final AtomicBoolean finalTaken = new AtomicBoolean();
    private volatile long lastAsked = System.nanoTime() - MAX_IDLE_NANOS;

    /** Port 0 is any free one. */
    public LiveView(String title, CameraModel camera, int port) {
        this.title = title;
        this.camera = camera;
        try {
            server = HttpServer.create(
                    new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException("cannot serve the live view on port " + port + ": " + e.getMessage(), e);
        }
        server.createContext("/", this::handle);
        server.setExecutor(handlers);
        server.start();
    }

    public String address() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
    }

    @Override
    public void accept(RunListener.Progress progress) {
        progress.frame()
                .ifPresent(frame ->
                        current.offer(() -> CurrentFrame.of(frame, progress.pose(), progress.map(), camera)::toJson));
        data.offer(() -> {
            ReportData report = new ReportData(title, progress.soFar(), Optional.empty());
            return () -> report.toJson(THUMBNAILS).put("live", true);
        });
    }

    /** Hands a browser that is watching the final report, and waits a moment for it to be taken. */
    public void finish(Supplier<ReportData> last) {
        if (System.nanoTime() - lastAsked < MAX_IDLE_NANOS) {
            ReportData report = last.get();
            current.post(() -> JsonNodeFactory.instance.objectNode().put("finished", true));
            data.post(() -> {
                finalTaken.set(true);
                return report.toJson(ReportData.REPORT_THUMBNAILS);
            });
            delivered.completeOnTimeout(false, 1, TimeUnit.SECONDS).join();
        }
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            List<String> hosts = exchange.getRequestHeaders().getOrDefault("Host", List.of());
            if (hosts.size() != 1 || !OWN_HOST.matcher(hosts.get(0)).matches()) {
                exchange.sendResponseHeaders(403, -1);
            } else if (!exchange.getRequestMethod().equals("GET")) {
                exchange.sendResponseHeaders(405, -1);
            } else {
                answer(exchange);
            }
        } catch (Exception e) {
            // The browser has gone, or the run has ended.
            throw new IOException(e);
        }
    }

    private void answer(HttpExchange exchange) throws Exception {
        switch (exchange.getRequestURI().getRawPath()) {
            case "/" -> {
                StringWriter page = new StringWriter();
                ObjectNode json = JsonNodeFactory.instance.objectNode();
                Page.write("report.html", json.put("title", title).put("live", true), page);
                send(exchange, "text/html", Optional.of(page.toString().getBytes(StandardCharsets.UTF_8)));
            }
            case "/frame" -> send(exchange, "application/json", current.fetch());
            case "/data" -> {
                lastAsked = System.nanoTime();
                send(exchange, "application/json", data.fetch());
                if (finalTaken.get()) {
                    delivered.complete(true);
                }
            }
            default -> exchange.sendResponseHeaders(404, -1);
        }
    }

    private static void send(HttpExchange exchange, String type, Optional<byte[]> body) throws IOException {
        Headers headers = exchange.getResponseHeaders();
        headers.set("Content-Type", type + "; charset=utf-8");
        headers.set("Cache-Control", "no-store");
        headers.set("X-Content-Type-Options", "nosniff");
        headers.set("Cross-Origin-Resource-Policy", "same-origin");
        headers.set("X-Frame-Options", "DENY");
        exchange.sendResponseHeaders(
                body.isPresent() ? 200 : 204, body.map(bytes -> bytes.length).orElse(-1));
        try (OutputStream out = exchange.getResponseBody()) {
            if (body.isPresent()) {
                out.write(body.get());
            }
        }
    }

    @Override
    public void close() {
        server.stop(0);
        handlers.shutdownNow();
    }
}
