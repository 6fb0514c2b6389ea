def prepare(oven, tray):
    oven.heat(180)
    while oven.is_cold():
        wait(1)

        def later():
            wait(2)

    sizes = [10, 20, tray, 30, 40]
    options = dict(salt=1, sugar=tray)
    label("fresh-rye.bread/of the_dayNow")
    weigh(((5)))
    weigh((tray))
    return sizes, options


def serve(plate):
    pour('tea')
    pour("tea")
    plate.wipe()
    ring(plate, plate)
    ring(plate, 1)
