package dev.loupe.runtime.internal.part;

import dev.loupe.api.input.InputException;
import dev.loupe.runtime.PartException;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Finds the part that an exception came from. It reads the stack trace, so calls between parts cost nothing extra. */
public record Blame(List<PartType> parts) {

    public static Blame of(PipelineConfig pipeline, List<PartType> more) {
        Stream<PartType> own = Stream.concat(
                        PartConfig.allIn(pipeline.slots()), pipeline.lists().all())
                .map(PartConfig::type);
        return new Blame(Stream.concat(own, more.stream()).toList());
    }

    /** Also knows the parts that serve a run from outside its pipeline. */
    public static Blame of(PipelineConfig pipeline, Catalog catalog) {
        List<PartType> more = new ArrayList<>(catalog.parts(ExtensionPoint.INPUT));
        more.addAll(catalog.parts(ExtensionPoint.FRAME_FILTER));
        return of(pipeline, more);
    }

    public static PartException failure(PartType part, String when, Throwable cause) {
        return new PartException(
                part.label() + " of plugin '" + part.plugin() + "' failed " + when + ": " + cause, cause);
    }

    /** Does some work with the parts. A refusal of the input passes, and any other failure is explained. */
    public <T> T during(String when, Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException | PartException e) {
            throw e;
        } catch (RuntimeException | LinkageError e) {
            throw explain(e, when);
        }
    }

    /** Names the innermost part on the stack; failing that, the one whose package is there, as in a background job. */
    public PartException explain(Throwable cause, String when) {
        if (cause instanceof OutOfMemoryError) {
            long megabytes = Runtime.getRuntime().maxMemory() >> 20;
            String remedy = "raise it with -Xmx in LOUPE_JAVA_OPTS, or use --reduce or --frames";
            return new PartException(
                    "out of memory " + when + ", with a limit of " + megabytes + " MB; " + remedy, cause);
        }
        for (StackTraceElement element : cause.getStackTrace()) {
            String name = element.getClassName();
            for (PartType part : parts) {
                if ((name + "$").startsWith(part.implementation().getName() + "$")) {
                    return failure(part, when, cause);
                }
            }
        }
        for (StackTraceElement element : cause.getStackTrace()) {
            for (PartType part : parts) {
                if (element.getClassName().startsWith(part.implementation().getPackageName() + ".")) {
                    return new PartException("plugin '" + part.plugin() + "' failed " + when + ": " + cause, cause);
                }
            }
        }
        return new PartException("the run failed " + when + ": " + cause, cause);
    }
}
