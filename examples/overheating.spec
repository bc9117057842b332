# It may run hot, but not for long.
every high is followed by low within 20 s
