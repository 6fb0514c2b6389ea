class Shape {
    int area(Box box) {
        return box.getWidth() * box.height();
    }

    int volume(Box box) {
        return box.depth() * box.height();
    }
}
