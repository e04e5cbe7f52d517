package dev.loupe.cli.eval;

import dev.loupe.testkit.Mutations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class MutatedTrajectoriesTest {
    private static final String POSE = " 0 0 0 0 0 0 1\n";
    private static final List<String> TRAJECTORIES = List.of(
            "# t\n0" + POSE + "1" + POSE + "2" + POSE.stripTrailing(),
            "1 0 0 0 0 1 0 0 0 0 1 0\n".repeat(3),
            "qw,qx,qy,qz,note,time [ms],x,y,z\n" + "1,0,0,0,\"a, b\",5,0,0,0\n".repeat(3));

    @Property(seed = "8", tries = 150)
    void aTrajectoryParsesOrIsExplained(@ForAll long seed) throws IOException {
        Path file = Files.createTempFile("mutated", "");
        try {
            for (String text : TRAJECTORIES) {
                Files.writeString(file, Mutations.of(text, seed));
                Mutations.parsesOrExplains(file.toString(), () -> Trajectory.read(file));
            }
        } finally {
            Files.delete(file);
        }
    }
}
