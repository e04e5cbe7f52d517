package dev.loupe.bags;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.plugin.Part;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/** One camera of a bag. */
@Part(
        name = "bag",
        doc = "A ROS 1 bag, a ROS 2 bag's folder or .db3 file, or an MCAP file; --topic chooses its camera.")
public final class BagFormat implements InputFormat {
    @Override
    public Fit fit(Path input) {
        return BagFiles.isBag(input) ? Fit.EXACT : Fit.NONE;
    }

    @Override
    public boolean hasTopics() {
        return true;
    }

    @Override
    public FrameSource open(Path input, Settings settings) {
        Set<String> warnings = new CopyOnWriteArraySet<>();
        Bag bag = BagFiles.open(input, warnings::add);
        return new BagSource(bag, ImageTopics.choose(input, bag.topics(), settings.topic(), warnings), warnings);
    }
}
