/* Sorts a few numbers and counts them by size. */
const int size = 5;
int numbers[5] = {4, 1, 5, 2, 3};

void swap(int a, int b)
{
    int kept;
    kept = numbers[a];
    numbers[a] = numbers[b];
    numbers[b] = kept;
}

void sort()
{
    int i, j;
    for (i = 0; i < size; i++) {
        j = i;
        while (j > 0 && numbers[j - 1] > numbers[j]) {
            swap(j - 1, j);
            j--;
        }
    }
}

int weigh(int value)
{
    switch (value % 3) {
        case 0: return 1;
        case 1: break;
        default: value = value * 2;
    }
    if (value > 4) {
        return value - 4;
    } else {
        return 0;
    }
}

void main()
{
    int total = 0;
    sort();
    total = weigh(numbers[0]) + weigh(numbers[size - 1]);
    write("total: ", total);
}
