class Pantry {
    int jars;
    private int tins;

    void fill(Shelf shelf) {
        shelf.open();
        shelf.put(jars);
        shelf.put(tins);
        shelf.close();
        /* arbo-ignore: follows */
        shelf.put(0);
    }

    int count() {
        return jars + tins;
    }
}
