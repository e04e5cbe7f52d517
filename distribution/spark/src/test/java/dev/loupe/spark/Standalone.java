package dev.loupe.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A copy of the install with Spark added, and a standalone master and workers from it, all on loopback. */
final class Standalone implements AutoCloseable {
    private static final String HOST = "127.0.0.1";

    private final Path home;
    private final Path folder;
    private final String master;
    private final List<Process> started = new ArrayList<>();
    private final List<Process> workers = new ArrayList<>();

    Standalone(Path folder) throws IOException, InterruptedException {
        this.folder = folder;
        home = Files.createDirectory(folder.resolve("loupe"));
        assertThat(new ProcessBuilder(
                                "sh",
                                "-ec",
                                "cp -R \"$0/bin\" . && ln -s \"$0/lib\" \"$0/plugins\" . && mkdir spark && cd spark && ln -s \"$1\"/* . && rm loupe-spark.jar && cp \"$1/loupe-spark.jar\" .",
                                System.getProperty("loupe.home"),
                                System.getProperty("loupe.spark"))
                        .directory(home.toFile())
                        .inheritIO()
                        .start()
                        .waitFor())
                .isZero();
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName(HOST))) {
            port = free.getLocalPort();
        }
        master = "spark://" + HOST + ":" + port;
        Path log = folder.resolve("master.log");
        start(spark("master.Master", "--host", HOST, "--port", port, "--webui-port", 0), log);
        await(() -> textOf(log).contains("ALIVE"));
        addWorker();
        addWorker();
    }

    String master() {
        return master;
    }

    List<Process> workers() {
        return workers;
    }

    void addWorker() throws IOException {
        String name = "worker" + workers.size();
        workers.add(start(
                spark(
                        "worker.Worker",
                        "--host",
                        HOST,
                        "--cores",
                        1,
                        "--memory",
                        "1g",
                        "--webui-port",
                        0,
                        "--work-dir",
                        folder.resolve(name),
                        master),
                folder.resolve(name + ".log")));
    }

    /** Runs a class of Spark's package {@code deploy}. */
    List<Object> spark(String main, Object... arguments) {
        return Stream.concat(
                        Stream.of(
                                Path.of(System.getProperty("java.home"), "bin", "java"),
                                "@" + home.resolve("spark/jvm.options"),
                                "-Dspark.master.rest.enabled=false",
                                "-cp",
                                home.resolve("spark/jars") + "/*",
                                "org.apache.spark.deploy." + main),
                        Stream.of(arguments))
                .toList();
    }

    List<Object> loupe(Object... arguments) {
        return Stream.concat(Stream.of(home.resolve("bin/loupe")), Stream.of(arguments))
                .toList();
    }

    Path jar() {
        return home.resolve("spark/loupe-spark.jar");
    }

    Process start(List<Object> command, Path log) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        command.stream().map(Object::toString).toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME",
                        home.resolve("spark").toString(),
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_LOCAL_IP",
                        HOST,
                        "SPARK_LOCAL_HOSTNAME",
                        HOST,
                        "SPARK_LOCAL_DIRS",
                        folder.toString(),
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "LOUPE_SPARK_OPTS",
                        "-Dspark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1"));
        Process process = builder.start();
        started.add(process);
        return process;
    }

    static String textOf(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The limit only keeps a fault from hanging the build. */
    static void await(BooleanSupplier condition) throws InterruptedException {
        for (int waits = 0; !condition.getAsBoolean(); waits++) {
            assertThat(waits).as("waits of a tenth of a second").isLessThan(3000);
            Thread.sleep(100);
        }
    }

    /** As a machine's failure does. */
    static void kill(Process process) {
        List<ProcessHandle> all = Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .toList();
        all.forEach(ProcessHandle::destroyForcibly);
        process.onExit().join();
    }

    @Override
    public void close() {
        started.forEach(Standalone::kill);
    }
}
