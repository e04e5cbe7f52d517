package dev.loupe.bags;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The files into which a recorder has split a bag, as one. */
record SplitBag(List<Bag> files) implements Bag {
    @Override
    public List<Topic> topics() {
        return Topic.merge(files.stream().flatMap(file -> file.topics().stream()));
    }

    @Override
    public Messages read(Set<String> topics) {
        Iterator<Bag> left = files.iterator();
        return new Messages() {
            private Messages current = left.next().read(topics);

            @Override
            public Optional<Message> next() {
                Optional<Message> message = current.next();
                while (message.isEmpty() && left.hasNext()) {
                    current.close();
                    current = left.next().read(topics);
                    message = current.next();
                }
                return message;
            }

            @Override
            public void close() {
                current.close();
            }
        };
    }
}
