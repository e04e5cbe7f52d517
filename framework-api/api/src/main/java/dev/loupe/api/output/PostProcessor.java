package dev.loupe.api.output;

import dev.loupe.api.input.FrameSource;
import java.io.IOException;
import java.util.Optional;

/**
 * Works on a finished result. Those in a pipeline's list {@code postProcessors} run in order, once the result's own
 * files are written, and only if it is complete and has a trajectory.
 */
public interface PostProcessor {
    /** What it works on. Implemented by the runtime; it may gain methods. */
    interface Input {
        /** Must not be changed. */
        RunResult result();

        /**
         * Opens the run's frames again, at the size at which they were tracked and before the pipeline's filters. The
         * caller closes them. Empty for a stream, a program's own frames and a saved map; {@link
         * RunResult#posedImages} serves those too.
         */
        Optional<FrameSource> openFootage();
    }

    /** Its files appear together when it returns. Those of the run and of earlier post-processors are there. */
    void process(Input input, OutputFolder folder) throws IOException;
}
