package dev.loupe.spark;

import dev.loupe.cli.task.Link;
import dev.loupe.cli.task.Storage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** The driver's end of the {@link Link}. The cluster is asked for only when there is a task for it. */
final class SparkService {
    private final Link link;
    private final SparkConf conf = new SparkConf()
            .setIfMissing("spark.app.name", "loupe")
            .setIfMissing("spark.ui.showConsoleProgress", "false");
    private final HadoopStorage storage =
            new HadoopStorage(SparkHadoopUtil.get().newConfiguration(conf));

    /** Jobs follow each other on it, while calls are answered beside them. */
    private final ExecutorService jobs = Executors.newSingleThreadExecutor();

    private @Nullable JavaSparkContext spark;

    SparkService(Link link) {
        this.link = link;
    }

    /** Returns when the command line has gone. */
    void serve() throws IOException {
        for (Optional<Object> request = link.receive(); request.isPresent(); request = link.receive()) {
            if (request.get() instanceof Link.Run run) {
                jobs.execute(() -> run(run));
            } else {
                answer((Link.Call) request.get());
            }
        }
    }

    private void answer(Link.Call call) {
        try {
            Class<?>[] types =
                    Collections.nCopies(call.arguments().size(), String.class).toArray(Class<?>[]::new);
            link.send(new Link.Reply(Storage.class
                    .getMethod(call.method(), types)
                    .invoke(storage, call.arguments().toArray())));
        } catch (ReflectiveOperationException e) {
            fail(Objects.requireNonNullElse(e.getCause(), e));
        }
    }

    private void fail(Throwable cause) {
        link.send(new Link.Failure(
                String.valueOf(cause.getMessage()).lines().findFirst().orElse(cause.toString())));
    }

    private void run(Link.Run run) {
        Set<Integer> told = ConcurrentHashMap.newKeySet();
        IntConsumer tellOnce = task -> {
            if (told.add(task)) {
                link.send(new Link.Ended(task));
            }
        };
        SparkListener reporter = new SparkListener() {
            @Override
            public void onTaskEnd(SparkListenerTaskEnd end) {
                if (end.taskInfo().successful()) {
                    tellOnce.accept(end.taskInfo().partitionId());
                }
            }
        };
        try {
            Path archive = Path.of(run.archive());
            if (spark == null) {
                spark = new JavaSparkContext(conf);
                spark.sc().addArchive(archive.toUri().toString());
            }
            // Local mode tries a task once.
            int attempts = spark.isLocal() ? 1 : conf.getInt("spark.task.maxFailures", 4);
            spark.sc().addSparkListener(reporter);
            int threads = (int) Math.ceil(conf.getDouble("spark.task.cpus", 1));
            SerializableConfiguration hadoop = new SerializableConfiguration(storage.configuration());
            spark.parallelize(run.tasks(), run.tasks().size())
                    .foreach(new TaskFunction(hadoop, String.valueOf(archive.getFileName()), attempts, threads));
            spark.sc().listenerBus().waitUntilEmpty();
            spark.sc().removeSparkListener(reporter);
            IntStream.range(0, run.tasks().size()).forEach(tellOnce);
        } catch (Exception | LinkageError e) {
            // Scala throws checked exceptions that it does not declare.
            fail(e);
        }
    }
}
