package dev.loupe.runtime.internal.run;

import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.ModelTrainer;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/** Lets a part on the frame loop's thread recognise places: it first waits for the detection that runs in the background. */
record SettledDetector(LoopDetector detector, Runnable awaitDetection) implements LoopDetector {
    @Override
    public List<LoopCandidate> detect(Keyframe keyframe, Optional<Frame> frame, IntPredicate eligible) {
        return detector.detect(keyframe, frame, eligible);
    }

    @Override
    public List<LoopCandidate> recognise(Frame frame, Features features) {
        awaitDetection.run();
        return detector.recognise(frame, features);
    }

    @Override
    public List<LoopCandidate> recognise(Frame frame, Features features, IntPredicate eligible) {
        awaitDetection.run();
        return detector.recognise(frame, features, eligible);
    }

    @Override
    public Optional<OutputFolder.Content<OutputStream>> memory() {
        return detector.memory();
    }

    @Override
    public boolean restore(byte[] memory, List<Keyframe> keyframes) {
        return detector.restore(memory, keyframes);
    }

    @Override
    public Optional<ModelTrainer> trainer() {
        return detector.trainer();
    }

    @Override
    public boolean readsImages() {
        return detector.readsImages();
    }
}
