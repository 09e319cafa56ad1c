def analysis(name, settings, fish="fish", aged="aged"):
    return f'[analyses.{name}]\nmethod = "catch_at_age"\nfish = "{fish}"\naged = "{aged}"\n{settings}\n'
