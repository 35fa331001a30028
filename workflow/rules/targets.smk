# A target for each figure (by name, stem and number), group, variant, study and problem. A rule of your own keeps its name.

for target, files in TARGETS.items():
    if not PROJECT.settings.is_rule(target):

        rule:
            name:
                target
            input:
                files,
            localrule: True
