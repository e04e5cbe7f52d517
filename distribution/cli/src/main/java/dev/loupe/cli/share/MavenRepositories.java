package dev.loupe.cli.share;

import dev.loupe.api.input.InputException;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.maven.model.building.DefaultModelProcessor;
import org.apache.maven.model.io.DefaultModelReader;
import org.apache.maven.model.superpom.DefaultSuperPomProvider;
import org.apache.maven.settings.Settings;
import org.apache.maven.settings.building.DefaultSettingsBuilderFactory;
import org.apache.maven.settings.building.DefaultSettingsBuildingRequest;
import org.apache.maven.settings.building.SettingsBuildingException;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.graph.Exclusion;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.repository.RepositoryPolicy;
import org.eclipse.aether.resolution.DependencyRequest;
import org.eclipse.aether.resolution.DependencyResolutionException;
import org.eclipse.aether.supplier.RepositorySystemSupplier;
import org.eclipse.aether.supplier.SessionBuilderSupplier;
import org.eclipse.aether.util.repository.AuthenticationBuilder;
import org.eclipse.aether.util.repository.DefaultAuthenticationSelector;
import org.eclipse.aether.util.repository.DefaultMirrorSelector;
import org.eclipse.aether.util.repository.SimpleArtifactDescriptorPolicy;

/**
 * Fetches a plugin with its libraries: from the named repositories, then from Maven's local one, and then from Maven's
 * usual one, or the mirror that the user's settings give for it.
 *
 * @param named folders or URLs
 * @param offline whether to use only folders
 */
public record MavenRepositories(List<String> named, boolean offline) {
    private static final Pattern COORDINATES = Pattern.compile("\\w[\\w.-]*:\\w[\\w.-]*:\\w[\\w.+-]*");

    /** Loupe has these itself, and they would be most of the download. */
    private static final List<Exclusion> PROVIDED = Stream.of("dev.loupe", "org.bytedeco", "org.ejml")
            .map(group -> new Exclusion(group, "*", "*", "*"))
            .toList();

    public static boolean areCoordinates(String text) {
        return COORDINATES.matcher(text).matches() && !new File(text).exists();
    }

    /** The plugin's jar, and then those of its libraries, somewhere in {@code scratch}. */
    public List<Path> fetch(String coordinates, Path scratch) {
        Settings settings = settings();
        Artifact wanted = new DefaultArtifact(coordinates);
        try (RepositorySystem system = new RepositorySystemSupplier().get();
                RepositorySystemSession.CloseableSession session = session(system, settings, scratch)) {
            List<RemoteRepository> repositories = system.newResolutionRepositories(session, repositories(settings));
            // As a dependency and not as the root, so that its own provided and test libraries stay out.
            CollectRequest all = new CollectRequest()
                    .setRepositories(repositories)
                    .addDependency(new Dependency(wanted, "runtime", false, PROVIDED));
            List<Path> jars =
                    system.resolveDependencies(session, new DependencyRequest(all, null)).getArtifactResults().stream()
                            .map(result -> result.getArtifact().getPath())
                            .filter(file -> file.toString().endsWith(".jar"))
                            .toList();
            // Another plugin is installed by itself, and reached through Plugin-Dependencies.
            return Stream.concat(
                            Stream.of(jars.get(0)),
                            jars.stream()
                                    .skip(1)
                                    .filter(jar -> UserPlugins.declaredId(jar).isEmpty()))
                    .toList();
        } catch (DependencyResolutionException e) {
            throw new InputException(
                    "cannot fetch " + coordinates + ": " + e.getMessage()
                            + ". --repository names another place to look",
                    e);
        }
    }

    private static Settings settings() {
        Path file = UserPlugins.userHome().resolve(".m2/settings.xml");
        try {
            return new DefaultSettingsBuilderFactory()
                    .newInstance()
                    .build(new DefaultSettingsBuildingRequest()
                            .setUserSettingsFile(file.toFile())
                            .setSystemProperties(System.getProperties()))
                    .getEffectiveSettings();
        } catch (SettingsBuildingException e) {
            throw new InputException(file + ": " + e.getMessage(), e);
        }
    }

    private static RepositorySystemSession.CloseableSession session(
            RepositorySystem system, Settings settings, Path scratch) {
        DefaultMirrorSelector mirrors = new DefaultMirrorSelector();
        settings.getMirrors()
                .forEach(mirror -> mirrors.add(
                        mirror.getId(),
                        mirror.getUrl(),
                        "default",
                        false,
                        mirror.isBlocked(),
                        mirror.getMirrorOf(),
                        mirror.getMirrorOfLayouts()));
        DefaultAuthenticationSelector passwords = new DefaultAuthenticationSelector();
        settings.getServers()
                .forEach(server -> passwords.add(
                        server.getId(),
                        new AuthenticationBuilder()
                                .addUsername(server.getUsername())
                                .addPassword(server.getPassword())
                                .build()));
        return new SessionBuilderSupplier(system)
                .get()
                .withLocalRepositoryBaseDirectories(scratch.resolve("repository"))
                .setSystemProperties(System.getProperties())
                // A mirror of everything must not take the place of what the user has just named.
                .setMirrorSelector(
                        repository -> repository.getId().startsWith("loupe-") ? null : mirrors.getMirror(repository))
                .setAuthenticationSelector(passwords)
                .setArtifactDescriptorPolicy(new SimpleArtifactDescriptorPolicy(true, false))
                .setIgnoreArtifactDescriptorRepositories(true)
                .build();
    }

    private List<RemoteRepository> repositories(Settings settings) {
        List<RemoteRepository> all = new ArrayList<>();
        for (String place : named) {
            if (!place.contains("://") && !place.startsWith("file:") && !Files.isDirectory(Path.of(place))) {
                throw new InputException("--repository " + place + ": no such folder");
            }
            all.add(repository(
                    "loupe-" + all.size(),
                    new File(place).isDirectory() ? Path.of(place).toUri().toString() : place));
        }
        Path local = settings.getLocalRepository() == null
                ? UserPlugins.userHome().resolve(".m2/repository")
                : Path.of(settings.getLocalRepository());
        all.add(repository("loupe-local", local.toUri().toString()));
        new DefaultSuperPomProvider()
                .setModelProcessor(new DefaultModelProcessor().setModelReader(new DefaultModelReader()))
                .getSuperModel("4.0.0")
                .getRepositories()
                .forEach(usual -> all.add(repository(usual.getId(), usual.getUrl())));
        all.removeIf(repository -> offline && !isFolder(repository.getUrl()));
        return all;
    }

    private static boolean isFolder(String url) {
        return url.startsWith("file:");
    }

    /** Folders seldom have checksums. */
    private static RemoteRepository repository(String id, String url) {
        String checksums =
                isFolder(url) ? RepositoryPolicy.CHECKSUM_POLICY_IGNORE : RepositoryPolicy.CHECKSUM_POLICY_FAIL;
        return new RemoteRepository.Builder(id, "default", url)
                .setPolicy(new RepositoryPolicy(
                        true, RepositoryPolicy.UPDATE_POLICY_ALWAYS, RepositoryPolicy.UPDATE_POLICY_ALWAYS, checksums))
                .build();
    }
}
