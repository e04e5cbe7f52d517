package dev.loupe.cli;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapView;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.PoseGraphSolution;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.LoupePlugin;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.slam.ScaleEstimate;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.IntStream;

/** A third party's plugin, with parts that provoke the runtime. */
public final class OutsidePlugin implements LoupePlugin {
    public static final double METRES_A_FRAME = 2;

    @Override
    public List<Class<?>> parts() {
        return List.of(TiringMatcher.class, TiringOptimizer.class, KnownSpeed.class, Stalling.class, Hoarding.class);
    }

    public static Path writeJar(Class<? extends LoupePlugin> plugin, Path folder) throws IOException {
        Manifest manifest = new Manifest();
        Map.of("Manifest-Version", "1.0", "Plugin-Id", "outside", "Plugin-Version", "1.0.0")
                .forEach(manifest.getMainAttributes()::putValue);
        try (JarOutputStream jar =
                new JarOutputStream(Files.newOutputStream(folder.resolve("outside.jar")), manifest)) {
            jar.putNextEntry(new JarEntry("META-INF/services/" + LoupePlugin.class.getName()));
            jar.write(plugin.getName().getBytes(StandardCharsets.UTF_8));
            for (Class<?> type : plugin.getNestMembers()) {
                String name = type.getName().replace('.', '/') + ".class";
                jar.putNextEntry(new JarEntry(name));
                try (InputStream in = type.getResourceAsStream("/" + name)) {
                    in.transferTo(jar);
                }
            }
        }
        return folder;
    }

    record HeldMatcher(@Option(value = "ratio", doc = "") Matcher inner) {}

    record HeldOptimizer(@Option(value = "ejml", doc = "") Optimizer inner) {}

    @Part(name = "tiring", doc = "")
    static final class TiringMatcher implements Matcher {
        private final AtomicInteger calls = new AtomicInteger();
        private final Matcher inner;

        @Inject
        TiringMatcher(HeldMatcher options) {
            inner = options.inner();
        }

        @Override
        public Matches match(Descriptors queries, Features candidates, Gate gate) {
            if (calls.incrementAndGet() > 30) {
                throw new IllegalStateException("worn out");
            }
            return inner.match(queries, candidates, gate);
        }
    }

    @Part(name = "tiring", doc = "")
    static final class TiringOptimizer implements Optimizer {
        private final Optimizer inner;

        @Inject
        TiringOptimizer(HeldOptimizer options) {
            inner = options.inner();
        }

        @Override
        public BundleSolution solve(BundleProblem problem, SolverSettings settings) {
            if (problem.cameraCount() > 5) {
                throw new IllegalStateException("worn out");
            }
            return inner.solve(problem, settings);
        }

        @Override
        public PoseGraphSolution solve(PoseGraph graph, SolverSettings settings) {
            return inner.solve(graph, settings);
        }
    }

    @Part(name = "known-speed", doc = "")
    static final class KnownSpeed implements ScaleCorrector {
        private final MapView map;

        @Inject
        KnownSpeed(MapView map) {
            this.map = map;
        }

        @Override
        public Optional<ScaleEstimate> estimate(Frame frame, FramePose pose) {
            double factor = frame.index()
                    * METRES_A_FRAME
                    / pose.worldFromCamera(map).translation().norm();
            return frame.index() == 10 ? Optional.of(new ScaleEstimate.Step(factor, 1, 0)) : Optional.empty();
        }
    }

    /** Holds the run at frame 10 until the JVM begins to shut down. */
    @Part(name = "stalling", doc = "")
    static final class Stalling implements ScaleCorrector {
        private final RunContext context;

        @Inject
        Stalling(RunContext context) {
            this.context = context;
        }

        @Override
        public Optional<ScaleEstimate> estimate(Frame frame, FramePose pose) {
            if (frame.index() == 10) {
                CompletableFuture<Boolean> signalled = new CompletableFuture<>();
                Runtime.getRuntime().addShutdownHook(new Thread(() -> signalled.complete(true)));
                context.warn("stalled");
                signalled.join();
            }
            return Optional.empty();
        }
    }

    /** From frame 8 on, fills the heap as a growing map would, and never lets go. */
    @Part(name = "hoarding", doc = "")
    static final class Hoarding implements ScaleCorrector {
        private static final List<byte[]> HOARD = new ArrayList<>();

        @Inject
        Hoarding() {}

        @Override
        public Optional<ScaleEstimate> estimate(Frame frame, FramePose pose) {
            java.lang.ref.SoftReference<Object> untilFull = new java.lang.ref.SoftReference<>(new Object());
            while (frame.index() >= 8 && untilFull.get() != null) {
                HOARD.add(new byte[1 << 18]);
            }
            IntStream.range(0, 16).forEach(i -> HOARD.add(new byte[1 << 18]));
            return Optional.empty();
        }
    }
}
