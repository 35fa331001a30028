# A target for each figure (by name, stem and number), group and variant. A rule of your own keeps its name.

for target, files in PROJECT.targets().items():
    if not PROJECT.settings.is_rule(target):

        rule:
            name:
                target
            input:
                files,
            localrule: True
