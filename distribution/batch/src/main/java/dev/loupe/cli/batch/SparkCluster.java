package dev.loupe.cli.batch;

import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import com.google.common.reflect.Reflection;
import dev.loupe.cli.task.Cluster;
import dev.loupe.cli.task.Link;
import dev.loupe.cli.task.Scratch;
import dev.loupe.cli.task.Storage;
import dev.loupe.cli.task.Task;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The command line's end of the {@link Link} to Spark's driver. */
public final class SparkCluster implements Cluster {
    private static final int STOPPING_SECONDS = 30;

    private final Link link;
    private final @Nullable Process driver;
    private final Shipment shipment;
    private final Scratch scratch;
    private final Deque<Object> events = new ArrayDeque<>();

    private SparkCluster(Link link, @Nullable Process driver, Shipment shipment) throws IOException {
        this.link = link;
        this.driver = driver;
        this.shipment = shipment;
        scratch = Scratch.create();
    }

    public static boolean isInstalled(Path home) {
        return Files.isRegularFile(home.resolve("spark/loupe-spark.jar"));
    }

    /** Whether {@code spark-submit} has started this process. */
    public static boolean isSubmitted() {
        return System.getenv(Link.VARIABLE) != null;
    }

    /** {@code options} are those that tasks may have; the files that they name are shipped. */
    public static SparkCluster submitted(Path home, List<String> options) throws IOException {
        return new SparkCluster(new Link(System.in, System.out, line -> {}), null, new Shipment(home, options));
    }

    /** Starts a driver from the install's own jars. */
    public static SparkCluster start(String master, Path home, List<String> options, Consumer<String> notices)
            throws IOException {
        Path spark = home.resolve("spark").toAbsolutePath();
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + spark.resolve("jvm.options"),
                "-Dlog4j2.configurationFile=" + spark.resolve("log4j2.properties"),
                "-Dspark.master=" + master,
                "-Dspark.jars=" + spark.resolve("loupe-spark.jar").toUri()));
        String more = System.getenv().getOrDefault("LOUPE_SPARK_OPTS", "");
        command.addAll(Splitter.on(' ').omitEmptyStrings().splitToList(more));
        String jars = spark.resolve("jars") + File.separator + "*";
        String classPath = Joiner.on(File.pathSeparator)
                .skipNulls()
                .join(spark.resolve("loupe-spark.jar"), jars, System.getenv("HADOOP_CONF_DIR"));
        command.addAll(List.of("-cp", classPath, "dev.loupe.spark.Driver", "--serve"));
        Process driver = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(driver::destroy));
        Link link = new Link(driver.getInputStream(), driver.getOutputStream(), notices);
        return new SparkCluster(link, driver, new Shipment(home, options));
    }

    @Override
    public Storage storage() {
        return Reflection.newProxy(
                Storage.class,
                (proxy, method, arguments) -> method.isDefault()
                        ? InvocationHandler.invokeDefault(proxy, method, arguments)
                        : ask(new Link.Call(
                                method.getName(),
                                Stream.of(arguments).map(String.class::cast).toList())));
    }

    @Override
    public void run(List<Task> tasks, IntConsumer ended) throws IOException {
        Path archive = scratch.path().resolve(scratch.path().getFileName() + ".zip");
        if (!Files.exists(archive)) {
            shipment.writeTo(archive);
        }
        link.send(new Link.Run(tasks.stream().map(shipment::onExecutor).toList(), archive.toString()));
        for (int left = tasks.size(); left > 0; left--) {
            if ((events.isEmpty() ? receive() : events.remove()) instanceof Link.Ended one) {
                ended.accept(one.task());
            }
        }
    }

    /** Tasks may end meanwhile. */
    private @Nullable Object ask(Link.Call call) throws IOException {
        link.send(call);
        while (true) {
            Object message = receive();
            if (message instanceof Link.Reply reply) {
                return reply.value();
            }
            events.add(message);
        }
    }

    private Object receive() throws IOException {
        Object message = link.receive()
                .orElseThrow(() -> new IOException("Spark's driver has ended; the same command does what is missing"));
        if (message instanceof Link.Failure failure) {
            throw new IOException(failure.message());
        }
        return message;
    }

    @Override
    public void close() throws IOException {
        try (scratch) {
            if (driver != null) {
                driver.getOutputStream().close();
                driver.onExit()
                        .completeOnTimeout(driver, STOPPING_SECONDS, TimeUnit.SECONDS)
                        .join()
                        .destroyForcibly();
            }
        }
    }
}
