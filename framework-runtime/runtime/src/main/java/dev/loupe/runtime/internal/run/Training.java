package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.ModelTrainer;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.footage.Inputs;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Feeds pictures to a pipeline's loop detector, to learn its model. */
public record Training(PipelineConfig pipeline, RunSettings settings, RunListener listener) {

    /** Returns how many pictures were used. */
    public int train(List<String> inputs, Inputs opener, int stride, OutputStream out) throws IOException {

        CameraModel camera = new NoLens(1000, 1000);
        try (Assembly parts = Assembly.outsideRun(pipeline, camera, settings.withThreads(1), listener::warning)) {
            ModelTrainer trainer = parts.slot(LoopDetector.class)
                    .flatMap(LoopDetector::trainer)
                    .orElseThrow(() -> new InputException("the pipeline has no loopDetector that learns a model;"
                            + " choose one with --set loopDetector=NAME"));
            Supplier<InputException> blind = () -> new InputException(
                    "training needs the pipeline's detector and descriptor, and one of them is 'none'");
            Detector detector = parts.slot(Detector.class).orElseThrow(blind);
            Descriptor descriptor = parts.slot(Descriptor.class).orElseThrow(blind);
            int used = 0;
            for (String input : inputs) {
                try (FrameSource source = opener.open(input, 1)) {
                    for (Optional<Frame> frame = source.nextReadable(listener::warning);
                            frame.isPresent();
                            frame = source.nextReadable(listener::warning)) {
                        if (frame.get().index() % stride == 0) {
                            trainer.add(frame.get(), Features.extract(frame.get(), detector, descriptor, camera));
                            used++;
                        }
                    }
                    source.warnings().forEach(listener::warning);
                }
            }
            trainer.save(out);
            return used;
        }
    }
}
