package dev.loupe.cli;

import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.batch.Batch;
import dev.loupe.cli.batch.Grades;
import dev.loupe.cli.batch.Identity;
import dev.loupe.cli.batch.Outcome;
import dev.loupe.cli.eval.GroundTruth;
import dev.loupe.cli.task.LocalStorage;
import dev.loupe.cli.task.Places;
import dev.loupe.cli.task.Scratch;
import dev.loupe.cli.task.Storage;
import dev.loupe.cli.task.Task;
import dev.loupe.runtime.JoinChecker;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.Planner;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The last step of {@code loupe batch --merge}, which runs in the batch's own process. */
record BatchMerge(Loupe loupe, Batch batch, boolean onSpark, RunSettings settings, Console console) {
    /** Says of which maps the folder's result was made. */
    private static final String MARK = "/runs/merged.txt";

    private static final String RESULT_FILES =
            "map\\.loupe|summary\\.json|report\\.html|points\\.ply|trajectory\\.\\w+";

    /** What an earlier result may have, and this one not. */
    private static final String OPTIONAL_FILES = "(trajectory|online)-\\d+\\.tum|score\\.json|trajectory\\.geojson";

    int run(List<String> maps, Optional<GroundTruth> truth) throws IOException {
        Storage storage = batch.storage();
        String folder = batch.folder();
        if (maps.isEmpty()) {
            console.err().println("loupe: there is no map to merge");
            return ExitStatus.FAILED;
        }
        if (markOf(maps).equals(storage.read(folder + MARK))) {
            console.out().println("the maps are merged already; results are in " + folder);
            return ExitStatus.DONE;
        }
        try (Scratch scratch = Scratch.create()) {
            Path local = Places.isRemote(folder) ? scratch.path().resolve("out") : Path.of(folder);
            OutputFolder target = OutputFolder.open(local);
            int status = maps.size() == 1 && settings.missingPieces().isEmpty()
                    ? adopt(storage.fetch(Places.absolute(Places.parentOf(maps.get(0))), scratch.path()), target)
                    : merge(maps, truth, scratch.path(), target);
            if (status == ExitStatus.DONE) {
                if (Places.isRemote(folder)) {
                    upload(local, storage, folder);
                }
                storage.replace(Files.writeString(scratch.path().resolve("mark"), markOf(maps)), folder + MARK);
            }
            return status;
        }
    }

    /** That of the result in the batch's folder, whichever call has made it. */
    String grade() {
        return Grades.of(Outcome.read(batch.storage(), batch.folder() + "/summary.json"));
    }

    /** With the result's own files, so that it no longer holds once another command has replaced or removed one. */
    private String markOf(List<String> maps) throws IOException {
        List<Storage.Entry> results = new ArrayList<>(batch.storage().list(batch.folder()));
        results.removeIf(entry -> !entry.name().matches(RESULT_FILES));
        return Identity.hash(maps, results);
    }

    private int merge(List<String> places, Optional<GroundTruth> truth, Path scratch, OutputFolder target)
            throws IOException {
        List<SavedMap> maps = new ArrayList<>();
        for (String place : places) {
            maps.add(loupe.readMap(Path.of(batch.storage().fetch(place, scratch))));
        }
        Planner planner = batch.checks().map(loupe.planner()::withOverride).orElse(loupe.planner());
        Pipeline pipeline = planner.forMerging(maps.get(0));
        Optional<JoinChecker> checker =
                onSpark ? Optional.of(batch.checker(places, pipeline.toJson())) : Optional.empty();
        return new Mapping(loupe, pipeline, settings, console)
                .merge(maps, checker, truth, target)
                .status();
    }

    /** One run is its own result. */
    private int adopt(String run, OutputFolder target) throws IOException {
        boolean usersCamera = Files.exists(target.path().resolve("camera.json"))
                && !Files.exists(target.path().resolve("summary.json"));
        target.together(staged -> {
            for (Storage.Entry earlier : new LocalStorage().list(target.path().toString())) {
                if (earlier.name().matches(OPTIONAL_FILES)) {
                    staged.remove(earlier.name());
                }
            }
            for (Storage.Entry entry : new LocalStorage().list(run)) {
                if (!entry.isFolder() && !List.of(Task.LOG, Task.RESULT).contains(entry.name())) {
                    staged.writeFile(
                            usersCamera && entry.name().equals("camera.json") ? "camera-used.json" : entry.name(),
                            file -> Files.copy(Path.of(run, entry.name()), file));
                }
            }
        });
        console.out().println("results are in " + batch.folder());
        return ExitStatus.DONE;
    }

    private void upload(Path local, Storage storage, String folder) throws IOException {
        for (Storage.Entry earlier : storage.list(folder)) {
            if (earlier.name().matches(OPTIONAL_FILES)) {
                storage.delete(folder + "/" + earlier.name());
            }
        }
        for (Storage.Entry entry : new LocalStorage().list(local.toString())) {
            if (entry.isFolder()) {
                storage.delete(folder + "/" + entry.name());
                storage.uploadAll(local.resolve(entry.name()), folder + "/" + entry.name());
            } else {
                storage.replace(local.resolve(entry.name()), folder + "/" + entry.name());
            }
        }
        console.out().println("they have been moved to " + folder);
    }
}
