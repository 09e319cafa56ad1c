"""A method that exists only to exercise the paper engine."""

from fishhouse.reports.kit.exhibits import Chapter, Column, Figure, Table


def chapter(results):
    annual = results.table("annual")
    label = results.settings.label
    bins = annual[["year"]].assign(**{f"bin_{n}": annual["value"] * n for n in range(1, 17)})

    def draw(canvas):
        axes = canvas.subplots()
        axes.plot(annual["year"], annual["value"], label=label)
        axes.set(xlabel="Year", ylabel=label, yscale="log")

    year = Column("year", "Year", label=True)
    columns = [year, Column("value", label, 2, group="Estimate"), Column("cv", "CV", 2, group="Estimate")]
    return Chapter(
        "Toy index",
        [
            Table(key="annual", caption=f"Index of {label}.", source=["annual"], frame=annual, columns=columns),
            Figure(key="trend", caption=f"Trend of {label}.", source=["annual"], alt=f"{label} rises.", draw=draw),
            Table(
                key="bins",
                caption="Multiples of the index.",
                source=["annual"],
                appendix="Multiples",
                frame=bins,
                columns=[year, *(Column(f"bin_{n}", str(n), 1) for n in range(1, 17))],
            ),
        ],
        {"years": len(annual), "annual": annual},
        results.offered,
    )
