from subprocess import run as sh

sh("make site", shell=True)
copy(site, mirror)
wait(double(delay + 1))
